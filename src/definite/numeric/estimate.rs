//! Compares a series in the regulator with numerical values of its tree.
//!
//! The errors are estimates, so a difference counts only if it is far above them, and scales like
//! a power of the regulator that the series claims to have.

use super::integrand::Integrand;
use super::point::{Named, Point, integer};
use crate::input::{Tree, slot};
use sumflow_algebra::{Approximation, Var};
use sumflow_constants::Series;

/// The values of the regulator are this, twice and four times this.
const REGULATOR: f64 = 1.0 / 1024.0;
/// Factors that are evaluated for one value. That takes about a tenth of a second.
const BUDGET: usize = 60_000;
/// Past these levels, a quadrature and an extrapolation gain too little.
const LAST_GRID: i32 = 4;
const LAST_CUTOFF: i32 = 12;
/// By this factor a difference must exceed the estimate of its error.
const MARGIN: f64 = 1024.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Agrees,
    Differs,
    /// There is no numerical value with two digits: only analytic continuation defines it, or it
    /// converges too slowly.
    Unknown,
}

/// Compares the tree at the index `n` with its value there.
pub(crate) fn compare(
    tree: &Tree,
    (n, value): (i64, &Series),
    parameters: &[String],
    named: Named,
) -> Verdict {
    // The size of the difference, or 0 if it is within the errors.
    let difference = |regulator: f64| {
        let mut point = Point::new(regulator, parameters, named);
        point.set(slot(0, parameters.len())?, integer(n), false);
        let claimed = point.constant(&value.value)?;
        let (found, error) = estimate(tree, point)?;
        let noise = size(&claimed.minus(&claimed)) + 1e-15 * size(&found);
        let (difference, error) = (size(&found.minus(&claimed)), error + noise);
        let is_sharp = error < 1e-2 * size(&found) || error < 1e-9;
        is_sharp.then_some(if difference > MARGIN * error { difference } else { 0.0 })
    };
    // An end point may need either sign.
    let signs = if tree.mentions(Var::EP) { &[REGULATOR, -REGULATOR][..] } else { &[REGULATOR] };
    let Some((regulator, first)) = signs.iter().find_map(|&ep| Some((ep, difference(ep)?))) else {
        return Verdict::Unknown;
    };
    let precision = value.precision.map_or(f64::INFINITY, |power| power as f64);
    if first <= 16.0 * REGULATOR.powf(precision) {
        return Verdict::Agrees;
    }
    let (Some(second), Some(third)) = (difference(2.0 * regulator), difference(4.0 * regulator))
    else {
        return Verdict::Unknown;
    };
    let [near, far] = [second / first, third / second].map(f64::log2);
    let power = near.round();
    match (near - power).abs() < 0.1 && (far - power).abs() < 0.2 {
        true if power < precision => Verdict::Differs,
        true => Verdict::Agrees,
        false => Verdict::Unknown,
    }
}

fn size(value: &Approximation) -> f64 {
    value.size().centre()[0]
}

/// The value and its error, from as many levels as the budget allows.
fn estimate(tree: &Tree, point: Point) -> Option<(Approximation, f64)> {
    let has_series = tree.has_series();
    let (mut integrand, mut values) = (Integrand::new(point, BUDGET), Vec::new());
    for level in 0..=if has_series { LAST_CUTOFF } else { LAST_GRID } {
        integrand.level = level;
        let Some(value) = integrand.value(tree).filter(Approximation::is_finite) else { break };
        values.push(value);
    }
    let spread = |last: &Approximation, others: &[Approximation]| {
        (last.clone(), others.iter().map(|it| size(&last.minus(it))).fold(0.0, f64::max))
    };
    let (last, before) = values.split_last()?;
    let plain = spread(last, std::slice::from_ref(before.last()?));
    if !has_series {
        return Some(plain);
    }
    // The tail of a partial sum is a sum of powers of the cutoff and its logarithm. As the cutoff
    // doubles, Wynn's epsilon algorithm removes one of them in each two steps.
    let (mut previous, mut column) = (vec![integer(0); values.len()], values);
    let mut candidates = Vec::new();
    for step in 0.. {
        let [.., a, b, last] = &column[..] else { break };
        if step % 2 == 0 {
            candidates.push(spread(last, &[a.clone(), b.clone()]));
        }
        let next = (1..column.len())
            .map(|i| previous[i].plus(&column[i].minus(&column[i - 1]).pow(-1)))
            .collect();
        previous = std::mem::replace(&mut column, next);
    }
    candidates.into_iter().filter(|it| it.0.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1))
}
