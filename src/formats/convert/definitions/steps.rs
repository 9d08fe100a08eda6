//! `UnitStep` and `KroneckerDelta` of the index, which summer calls `theta` and `delta`.
//!
//! A step is 1 where its argument is at least 0, and a delta where it is 0. A product with a factor
//! that is 0 in this way is 0, even at a pole of its other factors.

use super::item::binds;
use crate::syntax::{Fault, Kind, Node, limits, steps_as_binomials};

/// A step or a delta whose argument is `slope` times the index plus `offset`.
struct Step {
    is_delta: bool,
    slope: i64,
    offset: i64,
}

impl Step {
    fn of(node: &Node, index: &str) -> Option<Self> {
        let (is_delta, (slope, offset)) = match node.call()? {
            ("UnitStep", [argument]) => (false, linear(argument, index)?),
            ("KroneckerDelta", [argument]) => (true, linear(argument, index)?),
            ("KroneckerDelta", [first, second]) => {
                let ((a, b), (c, d)) = (linear(first, index)?, linear(second, index)?);
                (true, (a - c, b - d))
            }
            _ => return None,
        };
        Some(Self { is_delta, slope, offset })
    }

    fn is_one(&self, n: i64) -> bool {
        let argument = self.slope * n + self.offset;
        argument == 0 || argument > 0 && !self.is_delta
    }

    /// The first index from which the value stays the same.
    fn settles(&self) -> i64 {
        if self.slope == 0 {
            return 0;
        }
        let root = (-self.offset * self.slope.signum()).div_euclid(self.slope.abs());
        if self.is_one(root) == self.is_one(root + 1) { root } else { root + 1 }
    }
}

/// a and b in a*index + b, if they are small integers.
fn linear(node: &Node, index: &str) -> Option<(i64, i64)> {
    let small = |(a, b): (i64, i64)| (a.abs().max(b.abs()) <= limits::INDEX).then_some((a, b));
    small(match &node.kind {
        Kind::Symbol(name) if *name == index => (1, 0),
        Kind::Negative(inner) => linear(inner, index).map(|(a, b)| (-a, -b))?,
        Kind::Plus(terms) => terms
            .iter()
            .try_fold((0, 0), |(a, b), term| linear(term, index).map(|(c, d)| (a + c, b + d)))?,
        Kind::Times(factors) => factors.iter().try_fold((0, 1), |(a, b), factor| {
            let (c, d) = linear(factor, index).filter(|(c, _)| a * c == 0)?;
            small((a * d + b * c, b * d))
        })?,
        _ => (0, node.integer()?),
    })
}

/// Rewrites the steps in the index of a sum or a product, which take no one value.
pub(super) fn inside_sums(node: &mut Node) {
    if let Some(("Sum" | "Product", [_, ranges @ ..])) = node.call() {
        let own = Vec::from_iter(ranges.iter().filter_map(|range| range.list()?.first()?.symbol()));
        steps_as_binomials(node, &|argument| own.iter().any(|name| argument.mentions(name)));
    }
    node.children_mut().for_each(inside_sums);
}

/// The index from which no step changes, if there is a step.
pub(super) fn last(node: &Node, index: &str) -> Result<Option<i64>, Fault> {
    if let Some(step) = Step::of(node, index) {
        return Ok(Some(step.settles()));
    }
    if matches!(node.call(), Some(("UnitStep" | "KroneckerDelta", _))) && node.mentions(index) {
        let what = format!("a step at anything but a*{index} + b, with small integers a and b,");
        return Err(Fault::beyond(node.span, &what));
    }
    let mut children = node.children().filter(|_| !binds(node, index));
    children.try_fold(None, |latest, child| Ok(last(child, index)?.max(latest)))
}

/// The tree with each step replaced by its value at `n`.
pub(super) fn taken<'a>(node: &Node<'a>, index: &str, n: i64) -> Node<'a> {
    let mut node = node.clone();
    take(&mut node, index, n);
    node
}

/// Returns whether a step was met.
fn take(node: &mut Node, index: &str, n: i64) -> bool {
    if let Some(step) = Step::of(node, index) {
        node.kind = Kind::Integer(if step.is_one(n) { "1" } else { "0" });
        return true;
    }
    if binds(node, index) {
        return false;
    }
    let (mut met, mut has_zero) = (false, false);
    for child in node.children_mut() {
        let changed = take(child, index, n);
        met |= changed;
        has_zero |= changed && linear(child, index) == Some((0, 0));
    }
    let is_one = |node: &Node| node.kind == Kind::Integer("1");
    match &mut node.kind {
        Kind::Times(_) if has_zero => node.kind = Kind::Integer("0"),
        Kind::Power(pair) if has_zero && pair[1].integer() > Some(0) => {
            node.kind = Kind::Integer("0")
        }
        Kind::Times(factors) if met && factors.len() > 2 && is_one(&factors[0]) => {
            factors.remove(0);
        }
        _ => {}
    }
    met
}
