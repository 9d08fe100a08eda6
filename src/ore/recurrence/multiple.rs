//! Left multiples of recurrence operators: the first relation among the shifts of a sum of their
//! general solutions.

use super::Recurrence;
use crate::reach::MAX_SOLVED_ORDER;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::Section;

/// The least common left multiple, and the lowest index that it may reach and be sure to hold.
pub fn common_multiple(recurrences: &[Recurrence]) -> Option<(Recurrence, i64)> {
    if recurrences.iter().all(|other| *other == recurrences[0]) {
        return Some((recurrences[0].clone(), i64::MIN));
    }
    let regular = recurrences.iter().filter_map(Recurrence::regular_from).max().unwrap_or(i64::MIN);
    Some((of_sections(recurrences, 1)?, regular))
}

/// The least recurrence in k for y(m k) at large k, where y is any sum of solutions.
pub(super) fn of_sections(recurrences: &[Recurrence], m: i64) -> Option<Recurrence> {
    // y(n + k) for each recurrence, in terms of its y(n), ..., y(n + order - 1).
    let mut shifted: Combination<(usize, i64)> =
        (0..recurrences.len()).map(|i| ((i, 0), Fraction::one())).collect();
    let (mut span, section) = (Span::default(), Section { modulus: m, residue: 0 });
    for distance in 0..=m * MAX_SOLVED_ORDER {
        for (i, recurrence) in recurrences.iter().enumerate() {
            let top = recurrence.order();
            let Some(factor) = shifted.remove(&(i, top)) else { continue };
            let at_top = |a: &Poly| a.shift(top).to_fraction(Var::N);
            let unit = -factor / at_top(recurrence.leading());
            let lower = (1..).zip(&recurrence.coefficients()[1..]);
            shifted.extend(lower.map(|(back, a)| ((i, top - back), at_top(a) * &unit)));
        }
        let order = distance / m;
        if distance % m == 0
            && let Some(relation) = span.insert(order, shifted.clone())
        {
            let relation = relation.map(|c| section.restrict(c)).primitive();
            let coefficient = |k| relation.coefficient(&k).split(Var::N).0.shift(-order);
            return Some(Recurrence::new((0..=order).rev().map(coefficient).collect()));
        }
        shifted = shifted.iter().map(|(&(i, k), c)| ((i, k + 1), c.shift(Var::N, 1))).collect();
    }
    None
}
