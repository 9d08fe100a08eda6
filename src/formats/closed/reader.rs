//! Trees to normal form.

use super::compile::Names;
use crate::convert::Scope;
use crate::syntax::{Fault, Kind, Node};
use crate::value;
use sumflow_formulas::{Place, Simplifier};
use sumflow_sums::{Constant, Expr, Interlacing, Sequence};

/// Brings trees to normal form, and keeps the sums that it has met.
pub struct Reader {
    names: Names,
    simplifier: Simplifier,
}

impl Reader {
    /// A reader for trees in which the symbols of `scope` have their values. All others are
    /// constants.
    pub fn new(scope: &Scope) -> Reader {
        Reader { names: Names::new(scope), simplifier: Simplifier::default() }
    }

    /// The normal form, and the lowest index, at least 0, from which it equals the tree.
    pub fn normal_form(&mut self, node: &Node, index: &str) -> Result<(Expr, i64), Fault> {
        let formula = self.names.compile(self.simplifier.folds(), node, Some(index))?;
        self.simplifier.lowest(&formula, Place(node.span), 0)
    }

    /// As [`Reader::normal_form`], for a tree that may need several pieces.
    pub fn interlacing(&mut self, node: &Node, index: &str) -> Result<Interlacing, Fault> {
        let formula = self.names.compile(self.simplifier.folds(), node, Some(index))?;
        self.simplifier.interlacing(&formula, Place(node.span), 0)
    }

    /// The sequence that the tree gives from `first` on, where it must have no pole.
    pub fn sequence(&mut self, node: &Node, index: &str, first: i64) -> Result<Sequence, Fault> {
        let formula = self.names.compile(self.simplifier.folds(), node, Some(index))?;
        self.simplifier.sequence(&formula, Place(node.span), index, first)
    }
}

/// The value of `Sum[f, {k, a, Infinity}, ...]`; `None` for any other tree.
pub(crate) fn infinite_sum(node: &Node, scope: &Scope) -> Option<Result<Constant, Fault>> {
    let sums = partial_sums(Some(node).filter(|it| matches!(it.call(), Some(("Sum", _))))?, scope)?;
    Some(sums.and_then(|sums| Ok(scope.field.constant(value::limit(&sums, node)?))))
}

/// The normal form of `S[..., Infinity]` or such a `Sum`, with an index in the place of `Infinity`.
pub(crate) fn partial_sums(node: &Node, scope: &Scope) -> Option<Result<Expr, Fault>> {
    // No input can spell this symbol.
    const BOUND: &str = "the bound";
    node.infinite_bound()?;
    let mut finite = node.clone();
    let Kind::Call(head, arguments) = &mut finite.kind else { return None };
    let bound = match &mut arguments[..] {
        [.., bound] if head.symbol() == Some("S") => bound,
        [_, Node { kind: Kind::List(range), .. }, ..] => range.last_mut()?,
        _ => return None,
    };
    bound.kind = Kind::Symbol(BOUND);
    Some(Reader::new(&scope.reducing()).normal_form(&finite, BOUND).map(|(sums, _)| sums))
}
