//! Compares a recurrence or a closed form with thousands of moments, modulo primes.
//!
//! Exact arithmetic at such indices would take longer than all the rest. A wrong value passes only
//! if its error is a multiple of the primes' product, about 2^122.

use super::grid::{Grid, length};
use rayon::prelude::*;
use sumflow_algebra::modular::Prime;
use sumflow_algebra::{Poly, Rational};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Residues};

const PRIMES: usize = 4;

/// How many of the first moments are compared exactly.
const EXACT: usize = 4;

/// Primes far from those that guessing takes, each with the moments' residues.
fn checking_primes(moments: &[Rational]) -> Vec<(Prime, Vec<u32>)> {
    let primes = Prime::below(3 << 29).filter_map(|p| Some((p, p.rationals(moments)?)));
    primes.take(PRIMES).collect()
}

/// After how many equations an operator with integer coefficients annihilates the moments.
pub(crate) fn exceptions(operator: &[Poly], moments: &[Rational], start: i64) -> Option<usize> {
    let count = (moments.len() + 1).checked_sub(operator.len())?;
    let modulo = |(prime, residues): (Prime, Vec<u32>)| {
        let (points, mut sums) =
            (Grid { prime, first: start, step: 1 }.points(count), vec![0; count]);
        for (shift, coefficient) in operator.iter().enumerate() {
            let values = prime.evaluate(&prime.polynomial(coefficient)?, &points);
            prime.add_products(&mut sums, &values, &residues[shift..]);
        }
        Some(length(&sums))
    };
    checking_primes(moments).into_par_iter().map(modulo).try_reduce(|| 0, |a, b| Some(a.max(b)))
}

/// The first index at which a closed form differs from the moments at `from`, `from + 1`, ...
pub fn first_difference(closed: &Expr, moments: &[Rational], from: i64) -> Option<i64> {
    let mut evaluator = Evaluator::default();
    let mut differs = |&i: &usize| {
        let moment = Constant::term(Monomial::default(), moments[i].clone().into());
        evaluator.value(closed, from + i as i64) != Some(moment)
    };
    // Residues of sums begin at the index 0.
    let exact = moments.len().min(from.min(0).unsigned_abs() as usize + EXACT);
    let compare = |(prime, residues): (Prime, Vec<u32>)| {
        let first = usize::try_from(from + exact as i64).ok()?;
        let values = Residues::new(prime, first + residues.len() + 1).expr(closed, first)?;
        Some(values.iter().zip(&residues).position(|(a, b)| a != b).map(|i| exact + i))
    };
    let position = (0..exact).find(&mut differs).or_else(|| {
        let modular = checking_primes(&moments[exact..]).into_iter().map(compare);
        match modular.collect::<Option<Vec<_>>>() {
            Some(positions) => positions.into_iter().flatten().min(),
            // Algebraic numbers have no residues.
            None => (exact..moments.len()).find(&mut differs),
        }
    });
    position.map(|i| from + i as i64)
}
