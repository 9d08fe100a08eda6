//! One expression of a file.

use super::steps;
use crate::syntax::{Fault, Node};
use crate::value;
use sumflow_algebra::{Undecided, Var};
use sumflow_systems::problem::Symbols;

/// An expression, in Mathematica's terms whatever its notation was.
pub struct Item<'a> {
    /// The left side of its definition.
    pub name: Option<String>,
    /// The expression at large values of the index: its steps in the index are gone.
    pub node: Node<'a>,
    /// The name of the index.
    pub index: String,
    /// If it had steps: the index from which `node` is the expression. [`Self::at`] has the others.
    pub from: Option<i64>,
    /// With the steps, if it had any.
    written: Option<Node<'a>>,
}

impl<'a> Item<'a> {
    /// The item of a tree. The index is `n` by default, or `N` if the tree has that and no `n`.
    pub fn new(
        name: Option<String>,
        mut node: Node<'a>,
        index: Option<&str>,
    ) -> Result<Self, Fault> {
        let index = index.unwrap_or(usual_index(&node)).to_owned();
        steps::inside_sums(&mut node);
        let from = steps::last(&node, &index)?;
        let (node, written) = match from {
            Some(from) => (steps::taken(&node, &index, from), Some(node)),
            None => (node, None),
        };
        Ok(Self { name, node, index, from, written })
    }

    /// The tree that gives the value at an index below [`Self::from`]. `None` means `node`.
    pub fn at(&self, n: i64) -> Option<Node<'a>> {
        let written = self.written.as_ref().filter(|_| self.from.is_some_and(|from| n < from))?;
        Some(steps::taken(written, &self.index, n))
    }

    /// Whether the expression depends on the index.
    pub fn has_index(&self) -> bool {
        is_free(self.whole(), &self.index)
    }

    /// The names of the symbols that are more than factors, apart from those that are `set`.
    pub fn symbols(&self, set: &[&str]) -> Result<Symbols, Undecided> {
        let mut symbols = Symbols::default();
        let names = value::parameters(self.whole()).into_iter();
        let is_own = |name: &&str| ![&self.index, &symbols.regulator].contains(&&name.to_string());
        symbols.parameters =
            names.filter(is_own).filter(|name| !set.contains(name)).map(String::from).collect();
        match symbols.parameters.len() > Var::PARAMETERS {
            true => Err(Undecided(format!("more than {} parameters", Var::PARAMETERS))),
            false => Ok(symbols),
        }
    }

    fn whole(&self) -> &Node<'a> {
        self.written.as_ref().unwrap_or(&self.node)
    }
}

pub(super) fn usual_index(node: &Node) -> &'static str {
    if is_free(node, "N") && !is_free(node, "n") { "N" } else { "n" }
}

/// Whether a symbol occurs other than as the index of a sum or product, or the variable of an integral.
pub(crate) fn is_free(node: &Node, name: &str) -> bool {
    let Some(("Sum" | "Product" | "Integrate", [body, ranges @ ..])) = node.call() else {
        return node.symbol() == Some(name) || node.children().any(|child| is_free(child, name));
    };
    for (index, bounds) in ranges.iter().filter_map(|range| range.list()?.split_first()) {
        let is_in_bounds = bounds.iter().any(|bound| is_free(bound, name));
        if is_in_bounds || index.symbol() == Some(name) {
            return is_in_bounds;
        }
    }
    is_free(body, name)
}

/// Whether this is a sum or a product with this index.
pub(super) fn binds(node: &Node, name: &str) -> bool {
    let Some(("Sum" | "Product", [_, ranges @ ..])) = node.call() else { return false };
    ranges.iter().any(|range| range.children().next().and_then(Node::symbol) == Some(name))
}
