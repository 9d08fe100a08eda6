//! Bases in which a block has no pole in the regulator, or only a simple one at x = 0.
//!
//! Either is a lattice that the derivation keeps. Scaling the states often gives one. Otherwise the
//! lattice is saturated, as Gérard and Levelt do. Where that does not end within as many steps as
//! the block has states, the caller gives up.

use super::{Connection, Vector};
use sumflow_algebra::{Fraction, Var};

/// Lowers the levels until no edge (from, to, weight) has `to` above `from` plus the weight.
/// `None` is infinite. Returns whether that ends, as it does without a circle of negative weight.
pub(super) fn relax(levels: &mut [Option<i64>], edges: &[(usize, usize, i64)]) -> bool {
    (0..=levels.len()).any(|_| {
        let mut is_settled = true;
        for &(from, to, weight) in edges {
            let level = levels[from].map(|level| level + weight);
            if level.is_some_and(|level| levels[to].is_none_or(|own| level < own)) {
                (levels[to], is_settled) = (level, false);
            }
        }
        is_settled
    })
}

/// States that are power series in `var` again after D, for the regulator, or after x D, for x.
pub(super) fn stable_basis(block: &Connection, var: Var) -> Option<Vec<Vector>> {
    let (size, speed) = (block.0.len(), Fraction::var(Var::X).pow(i64::from(var == Var::X)));
    let edges = block.entries().filter_map(|(i, j, c)| Some((j, i, (c * &speed).valuation(var)?)));
    let scaled = |(i, level): (usize, Option<i64>)| {
        Vector::term(i, Fraction::var(var).pow(-level.unwrap_or(0)))
    };
    let mut levels = vec![Some(0); size];
    if relax(&mut levels, &Vec::from_iter(edges)) {
        return Some(levels.into_iter().enumerate().map(scaled).collect());
    }
    let mut basis = Vec::from_iter((0..size).map(|i| scaled((i, None))));
    let is_stable = (0..=size).any(|_| {
        let derived = Vec::from_iter(basis.iter().map(|it| block.derivative(it).scaled(&speed)));
        derived.into_iter().filter(|it| insert(&mut basis, it.clone(), var)).count() == 0
    });
    is_stable.then_some(basis)
}

/// Adds a vector to a triangular basis, whose lattice holds all vectors without poles. Each pivot
/// stays a power of `var`, so the inverse has no new singular point. Returns whether it grew.
fn insert(basis: &mut [Vector], vector: Vector, var: Var) -> bool {
    let poles = |vector: Vector| vector.map(|c| polar_part(c, var));
    let (mut vector, mut grew) = (poles(vector), false);
    while let Some((i, pivot)) = vector.iter().next().map(|(&i, c)| (i, c.clone())) {
        let order = pivot.valuation(var);
        if order < basis[i].coefficient(&i).valuation(var) {
            let unit = Fraction::var(var).pow(order.unwrap_or(0)) / pivot;
            vector = std::mem::replace(&mut basis[i], poles(vector.scaled(&unit)));
            grew = true;
        }
        let factor = vector.coefficient(&i) / basis[i].coefficient(&i);
        vector.add_scaled(&basis[i], &-factor);
        vector = poles(vector);
    }
    grew
}

/// The terms with negative powers of `var`.
fn polar_part(value: &Fraction, var: Var) -> Fraction {
    let Some(order @ ..0) = value.valuation(var) else { return Fraction::zero() };
    let (numerator, denominator) = (value * Fraction::var(var).pow(-order)).split(var);
    numerator.div_series(&denominator, -order).to_fraction(var) * Fraction::var(var).pow(order)
}
