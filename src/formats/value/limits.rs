//! Values that are limits: `S[..., Infinity]`, and polylogarithms at 1, -1 and 1/2.

use crate::convert::Scope;
use crate::syntax::{Fault, Kind, Node};
use sumflow_algebra::{Approximation, Fraction, Rational, Var};
use sumflow_analysis::large_n::{self, Limit};
use sumflow_constants::radical::undecided;
use sumflow_constants::relations::{HIGHEST_ZETA, polylogarithm_weight};
use sumflow_constants::{decimal, infinity};
use sumflow_sums::{Constant, Expr};

/// A level z^k/(a k + b)^c, as [a, b, c] and z.
type Level = ([i64; 3], Fraction);

/// The limit at large n of the partial sums of `node`.
pub(crate) fn limit(sums: &Expr, node: &Node) -> Result<Constant, Fault> {
    // Growth that cancels among the terms shows only in the expansion at large n.
    let expanded = |_| match large_n::limit(sums, roughly)? {
        Limit::Finite(value) => Ok(Some(value)),
        Limit::Divergent => Ok(None),
    };
    let limit = infinity::limit(sums).or_else(expanded).map_err(undecided(node.span))?;
    limit.ok_or_else(|| node.fault("this sum diverges"))
}

/// The number that a name stands for. Of a call, no more is said than that it is some number.
fn roughly(name: &str, bits: i64) -> Option<Approximation> {
    let any = || Approximation::integer(1, bits).over(&Approximation::integer(0, bits));
    decimal::of_symbol(name, bits).or_else(|| name.contains('[').then(any))
}

/// `S[levels..., Infinity]`.
pub(super) fn nested_sum(levels: &[Node], node: &Node, scope: &Scope) -> Result<Constant, Fault> {
    let misused = || {
        node.fault("`S` has the wrong arguments").help(
            "write S[2,-1,Infinity], S[2,1,{1/2,1},Infinity] or S[{{2,1,2},{1,0,1}},{-1,1},Infinity]",
        )
    };
    let pole = || node.fault("this sum has a pole inside its range");
    let mut summands = Vec::new();
    for ([a, b, c], z) in read_levels(levels, scope)?.ok_or_else(misused)? {
        let linear = Fraction::var(Var::N) * Fraction::from(a) + Fraction::from(b);
        summands.push((z, linear.inverse().ok_or_else(pole)?.pow(c)));
    }
    limit(&infinity::nested_sum(&summands).ok_or_else(pole)?, node)
}

/// `None` if the levels are malformed.
fn read_levels(levels: &[Node], scope: &Scope) -> Result<Option<Vec<Level>>, Fault> {
    let Some((last, powers)) = levels.split_last() else { return Ok(None) };
    let Some(weights) = last.list() else {
        let level = |index: i64| (index != 0).then(|| ([1, 0, index.abs()], index.signum().into()));
        return Ok(integers(levels).and_then(|indices| indices.into_iter().map(level).collect()));
    };
    let triples: Option<Vec<_>> = match powers {
        [Node { kind: Kind::List(triples), .. }] => {
            triples.iter().map(|triple| integers(triple.list()?)?.try_into().ok()).collect()
        }
        _ => integers(powers)
            .and_then(|all| all.iter().map(|&c| (c > 0).then_some([1, 0, c])).collect()),
    };
    let weight = |node: &Node| match scope.is_fraction(node) {
        true => scope.fraction(node),
        false => Err(Fault::beyond(node.span, "a sum to infinity with this weight")),
    };
    let weights: Vec<_> = weights.iter().map(weight).collect::<Result<_, _>>()?;
    let fits = |triples: &Vec<_>| triples.len() == weights.len() && !weights.is_empty();
    Ok(triples.filter(fits).map(|triples| triples.into_iter().zip(weights).collect()))
}

/// Few and small integers.
fn integers(nodes: &[Node]) -> Option<Vec<i64>> {
    let small = |node: &Node| node.integer().filter(|index| index.abs() <= 1000);
    nodes.iter().map(small).collect::<Option<_>>().filter(|_| nodes.len() <= 100)
}

/// `li2half` and `li3half` reduce.
pub(super) fn polylogarithm_at_half(name: &str) -> Option<Constant> {
    let weight = polylogarithm_weight(name)?;
    let sums = classical_sums(weight, Fraction::ratio(1, 2))?;
    infinity::limit(&sums).ok()?
}

fn classical_sums(weight: i64, z: Fraction) -> Option<Expr> {
    infinity::nested_sum(&[(z, Fraction::var(Var::N).pow(-weight))])
}

/// `PolyLog[k,z]` for a rational z from -1 to 1, and `H[...,x]` or `HPL[{...},x]` at 1, -1 and 1/2.
/// `None` for any other, which is known by its spelling alone.
pub(super) fn polylogarithm(node: &Node, scope: &Scope) -> Result<Option<Constant>, Fault> {
    let Some((head, indices, x)) = indices_and_point(node, scope)? else { return Ok(None) };
    let is_end = matches!(x.to_i64(), Some(1 | -1));
    match (head, &indices[..]) {
        ("PolyLog", &[weight @ 1..HIGHEST_ZETA]) if is_end || is_inside(&x) => {
            classical_sums(weight, x).map(|sums| limit(&sums, node)).transpose()
        }
        ("H" | "HPL", _) if is_end || x == Fraction::ratio(1, 2) => {
            let value = infinity::polylogarithm(&letters(&indices), &x);
            let infinite = || node.fault("this polylogarithm is infinite");
            value.map_err(undecided(node.span))?.ok_or_else(infinite).map(Some)
        }
        _ => Ok(None),
    }
}

/// `H[...,x]` at a rational point from -1 to 1, as sums at infinity.
pub(crate) fn polylogarithm_in_sums(node: &Node) -> Option<Constant> {
    let (_, indices, x) = indices_and_point(node, &Scope::default()).ok()??;
    (is_inside(&x) && !x.is_zero() || matches!(x.to_i64(), Some(1 | -1)))
        .then(|| infinity::polylogarithm(&letters(&indices), &x).ok())??
}

fn is_inside(x: &Fraction) -> bool {
    x.as_rational().is_some_and(|x| Rational::from(-1) < *x && *x < 1.into())
}

/// An index m stands for |m| - 1 letters 0, and then its sign.
fn letters(indices: &[i64]) -> Vec<i8> {
    let letters = |&index: &i64| {
        std::iter::repeat_n(0, (index.abs() - 1).max(0) as usize).chain([index.signum() as i8])
    };
    indices.iter().flat_map(letters).collect()
}

/// The head, the indices and the point of a polylogarithm.
type Call<'a> = (&'a str, Vec<i64>, Fraction);

fn indices_and_point<'a>(node: &Node<'a>, scope: &Scope) -> Result<Option<Call<'a>>, Fault> {
    let Some((head, [indices @ .., point])) = node.call() else { return Ok(None) };
    let indices = match indices {
        [only] => only.list().unwrap_or(indices),
        _ => indices,
    };
    let indices = integers(indices).filter(|all| !all.is_empty() && scope.is_fraction(point));
    indices.map(|indices| Ok((head, indices, scope.fraction(point)?))).transpose()
}
