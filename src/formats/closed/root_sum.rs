//! `RootSum[p&, f&]` and `RootSum[p&, Function[r, f]]`: as traces where they are, and otherwise
//! root by root.

use super::compile::{Compiler, Indices, mentions};
use super::infinite_sum;
use crate::convert::Scope;
use crate::syntax::{Fault, Kind, Node};
use crate::value::Expander;
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Var, roots};
use sumflow_formulas::construct::{leaf, times};
use sumflow_formulas::{Formula, Place};

/// The parts of a `RootSum`.
#[derive(Clone, Copy)]
pub(super) struct RootSum<'n, 'a> {
    polynomial: &'n Node<'a>,
    /// The root's name, or `#`.
    name: &'a str,
    body: &'n Node<'a>,
}

impl<'n, 'a> RootSum<'n, 'a> {
    pub(super) fn of(node: &'n Node<'a>) -> Option<Self> {
        let ("RootSum", [Node { kind: Kind::Function(polynomial), .. }, function]) = node.call()?
        else {
            return None;
        };
        match (&function.kind, function.call()) {
            (Kind::Function(body), _) => Some(RootSum { polynomial, name: "#", body }),
            (_, Some(("Function", [name, body]))) => {
                let name =
                    name.list().filter(|names| names.len() == 1).map_or(name, |names| &names[0]);
                Some(RootSum { polynomial, name: name.symbol()?, body })
            }
            _ => None,
        }
    }
}

impl Compiler<'_> {
    pub(super) fn root_sum<'a>(
        &mut self,
        sum: &RootSum<'_, 'a>,
        indices: &Indices<'_, 'a>,
    ) -> Result<Formula, Fault> {
        if indices.iter().any(|index| index.symbol() == Some(sum.name)) {
            return Err(sum.body.fault(format!("`{}` names both a root and an index", sum.name)));
        }
        let poly = self.polynomial(sum.polynomial, indices)?;
        if let Some(formula) = self.scoped(|compiler| compiler.traces(sum, indices)) {
            return Ok(formula);
        }
        let mut terms = Vec::new();
        for root in roots(&poly).map_err(|why| sum.polynomial.fault(why.0).unsupported())? {
            let count = Formula::integer(poly.multiplicity(&Poly::linear(-&root)));
            let body = self.scoped(|compiler| {
                compiler.names.scope.define(sum.name, root);
                compiler.names.roots.push(sum.name.into());
                let body = compiler.formula(sum.body, indices);
                compiler.names.roots.pop();
                body
            });
            terms.push(times(vec![count, body?], Place(sum.body.span))?);
        }
        Ok(Formula::Plus(terms))
    }

    /// A tree without an index. `Log[#]` is refused: it would be one symbol for all the roots.
    pub(super) fn constant(&self, node: &Node) -> Result<Formula, Fault> {
        let scope = &self.names.scope;
        let formula = leaf(Expander::new(scope, 1).with_sums(infinite_sum).constant(node)?);
        let roots = Vec::from_iter(self.names.roots.iter().map(String::as_str));
        match matches!(formula, Formula::Constant(_)) && holds(node, &roots) {
            true => Err(Place(node.span).beyond("this function of a root")),
            false => Ok(formula),
        }
    }

    /// Forgets afterwards what `work` defines.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.names.scope.clone(), std::mem::take(&mut self.names.constants));
        let result = work(self);
        (self.names.scope, self.names.constants) = outer;
        result
    }

    fn polynomial<'a>(&self, node: &Node<'a>, indices: &Indices<'_, 'a>) -> Result<Poly, Fault> {
        let mut scope = self.names.scope.clone();
        scope.define("#", Fraction::var(Var::X));
        let poly = scope.fraction(node)?.to_poly(Var::X);
        let poly = poly.filter(|poly| poly.degree() > 0 && !mentions(node, indices));
        poly.ok_or_else(|| node.fault("RootSum needs a polynomial in #"))
    }

    /// Reads nested sums with a variable for each root. An inner one may be a factor of the body.
    fn traces<'a>(&mut self, sum: &RootSum<'_, 'a>, indices: &Indices<'_, 'a>) -> Option<Formula> {
        let (mut sums, mut factors) = (vec![*sum], vec![sum.body]);
        while let Some(position) = factors
            .iter()
            .position(|f| matches!(f.kind, Kind::Times(_)) || RootSum::of(f).is_some())
        {
            let factor = factors.remove(position);
            match RootSum::of(factor) {
                None => factors.extend(factor.children()),
                Some(inner) if factors.iter().any(|other| holds(other, &[inner.name])) => {
                    return None;
                }
                Some(inner) => {
                    factors.push(inner.body);
                    sums.push(inner);
                }
            }
        }
        let (mut names, mut roots) = (Vec::<&str>::new(), Vec::new());
        for sum in sums {
            let is_index = indices.iter().any(|index| index.symbol() == Some(sum.name));
            (!is_index && !names.iter().any(|name| sum.polynomial.mentions(name))).then_some(())?;
            let [(poly, 1)] = &self.polynomial(sum.polynomial, indices).ok()?.factor()[..] else {
                return None;
            };
            let (var, root) = (self.names.scope.unused()?, AbstractRoot::of(poly)?);
            self.names.scope.define(sum.name, Fraction::var(var));
            names.push(sum.name);
            roots.push((var, root));
        }
        let read = |factor: &Node<'a>| {
            is_rational_in(factor, &names, &self.names.scope).then_some(())?;
            self.formula(factor, indices).ok()
        };
        let place = Place(sum.body.span);
        let body = times(factors.into_iter().map(read).collect::<Option<_>>()?, place).ok()?;
        self.folds.root_sum(&roots, &body, place)
    }
}

/// Whether the roots occur only where a variable can stand in for them.
fn is_rational_in(node: &Node, roots: &[&str], scope: &Scope) -> bool {
    match (&node.kind, node.call()) {
        (Kind::Power(pair), _) if pair[1].integer().is_none() && scope.is_fraction(&pair[1]) => {
            !holds(node, roots)
        }
        (Kind::Call(..), None) => !holds(node, roots),
        (_, Some((head, _))) if !["S", "Sum", "HoldForm"].contains(&head) => !holds(node, roots),
        _ => node.children().all(|child| is_rational_in(child, roots, scope)),
    }
}

fn holds(node: &Node, roots: &[&str]) -> bool {
    match &node.kind {
        Kind::Slot => roots.contains(&"#"),
        Kind::Symbol(name) => roots.contains(name),
        // It has a slot of its own.
        Kind::Function(body) => roots.iter().any(|name| body.mentions(name)),
        _ => node.children().any(|child| holds(child, roots)),
    }
}
