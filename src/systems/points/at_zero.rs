//! The terms of a solution at x = 0, which are the exact series' own.

use super::{Key, exponents};
use crate::series::Boundary;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form;
use sumflow_sums::Constant;

/// Those of some wanted unknowns, summed over the branches, below x^`end` at least and up to the
/// `highest` power of the logarithm. Each is a polynomial in the regulator and its inverse, which is
/// right up to the wanted order. `None` unless the exponents are rational without the regulator.
pub fn terms_at_zero(
    boundary: &Boundary,
    unknowns: &BTreeSet<usize>,
    end: i64,
    highest: i64,
) -> Option<BTreeMap<Key, Constant>> {
    let (problem, exponents) = (&boundary.problem, exponents(&boundary.problem));
    let size = problem.unknowns.len() / exponents.len();
    let whole = |exponent: &Fraction| exponent.at(Var::EP, 0)?.as_rational()?.floor().to_i64();
    let last = end - Option::<Vec<_>>::from_iter(exponents.iter().map(whole))?.into_iter().min()?;
    let wanted =
        boundary.wanted().map(|(function, order)| (function, (last.max(problem.start), order)));
    let (series, mut terms) =
        (boundary.series(&wanted.collect()).ok()?, BTreeMap::<_, Constant>::new());
    for position in (0..problem.unknowns.len()).filter(|it| unknowns.contains(&(it % size))) {
        let (exponent, depth) = (&exponents[position / size], problem.unknowns[position].order?);
        let lowest = exponent.at(Var::EP, 0)?;
        for (own, part) in (0..).zip(boundary.parts(position)) {
            for n in problem.start..last {
                let mut value = Constant::default();
                for order in series.lowest_order(part, n..n + 1).unwrap_or(i64::MAX)..=depth {
                    value.add_scaled(&series.value(part, n, order), &form::regulator_power(order));
                }
                for k in own..=highest {
                    let key = (position % size, &lowest + Fraction::from(n), k);
                    terms.entry(key).or_default().extend(value.clone());
                    value = value.scaled(&((exponent - &lowest) / Fraction::from(k - own + 1)));
                }
            }
        }
    }
    Some(terms)
}
