//! Bounds the power with which a shift class can occur in a hypergeometric solution, by the
//! valuation growth across the class's singular indices (van Hoeij, J. Pure Appl. Algebra 139,
//! 1999). An apparent singularity gets the range 0..=0. No root is adjoined.

use super::Recurrence;
use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use sumflow_algebra::Poly;

/// Crossing more indices costs more than the candidates that it would save.
const MAX_STEPS: i64 = 200;

/// The possible powers of `class`, given where it divides a_0 and a_d.
pub(super) fn possible_powers(
    recurrence: &Recurrence,
    class: &Poly,
    leading: &BTreeMap<i64, i64>,
    trailing: &BTreeMap<i64, i64>,
) -> RangeInclusive<i64> {
    let (poles, zeros): (i64, i64) = (leading.values().sum(), trailing.values().sum());
    let singular = || leading.keys().chain(trailing.keys()).map(|shift| -shift);
    let indices = singular().min().unwrap_or(0)..=singular().max().unwrap_or(0);
    if indices.end() - indices.start() > MAX_STEPS {
        return -poles..=zeros;
    }
    let forward = recurrence.coefficients().to_vec();
    let backward: Vec<_> = forward.iter().rev().cloned().collect();
    let precision = poles + zeros + 1;
    let lowest = crossing(&forward, indices.clone(), class, precision) - poles;
    lowest..=zeros - crossing(&backward, indices.rev(), class, precision)
}

/// The valuation of the transition matrix across the indices, cleared of its denominators.
fn crossing(
    coefficients: &[Poly],
    indices: impl Iterator<Item = i64>,
    class: &Poly,
    precision: i64,
) -> i64 {
    let (order, modulus) = (coefficients.len() - 1, class.pow(precision));
    let unit = |i| (0..order).map(|j| if i == j { Poly::one() } else { Poly::zero() }).collect();
    let mut latest: VecDeque<Vec<Poly>> = (0..order).map(unit).collect();
    for index in indices {
        let local: Vec<_> = coefficients.iter().map(|a| a.shift(index).modulo(&modulus)).collect();
        let next = (0..order).map(|j| {
            let terms = local[1..].iter().zip(&latest).map(|(a, values)| a * &values[j]);
            terms.fold(Poly::zero(), |sum, term| sum - term).modulo(&modulus)
        });
        let next = next.collect();
        latest.pop_back();
        latest
            .iter_mut()
            .flatten()
            .for_each(|value| *value = (&*value * &local[0]).modulo(&modulus));
        latest.push_front(next);
    }
    let entries = latest.iter().flatten().filter(|entry| !entry.is_zero());
    entries.map(|entry| entry.multiplicity(class)).min().unwrap_or(precision)
}
