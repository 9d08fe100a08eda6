//! The moments of a problem: given in a file, or computed from its equations as far as guessing
//! needs them (Blümlein and Schneider, arXiv:1701.04614).

use super::Moments;
use crate::problem::Problem;
use crate::series::{Boundary, Series};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use sumflow_algebra::{Fraction, Laurent, Undecided, Var};
use sumflow_diagnostic::progress;
use sumflow_ore::guessing::suffice;
use sumflow_sums::Constant;

/// The moments of each wanted coefficient, by the unknown's position and the power of the regulator.
pub type Table = BTreeMap<(usize, i64), Moments>;

/// Unless a pipeline says otherwise, no coefficient gets more moments.
pub const MOST_MOMENTS: u32 = 6000;
/// The first attempt takes this many moments, and more if the equations take long to settle.
const FIRST_COUNT: i64 = 60;

/// The solver gives up on a recurrence that takes over later than this.
const REACH: i64 = 2000;

/// The moments of a problem that has nothing else, with each tail taken as 0.
pub fn given(problem: Problem) -> Result<Table, Undecided> {
    let Some(highest) = problem.unknowns.first().and_then(|unknown| unknown.order) else {
        return Ok(Table::new());
    };
    let values: Vec<Constant> = problem.initial.into_values().map(|given| given.value).collect();
    let valuations =
        values.iter().flat_map(Constant::iter).filter_map(|(_, c)| c.valuation(Var::EP));
    let at_order = |order: i64| {
        let coefficient = |c: &Fraction| match c.valuation(Var::EP) {
            Some(0) if order == 0 && !c.depends_on(Var::EP) => c.clone(),
            Some(lowest) if lowest <= order && c.depends_on(Var::EP) => {
                Laurent::expand(c, order - lowest + 1).coefficient(order).unwrap_or_default()
            }
            _ => Fraction::zero(),
        };
        let values = values.iter().map(|value| value.map(coefficient)).collect();
        Ok(((0, order), Moments::new(problem.start, values)?))
    };
    (valuations.fold(highest, i64::min)..=highest).map(at_order).collect()
}

/// For each wanted coefficient, moments until they suffice for a guess, within these limits.
pub fn computed(boundary: &Boundary, fewest: i64, most: i64) -> Result<Table, Undecided> {
    let wanted = boundary.problem.unknowns.iter().enumerate();
    let orders = wanted.filter_map(|(i, unknown)| Some((i, i64::MIN..=unknown.order?)));
    of_orders(boundary, orders.collect(), fewest, most)
}

/// How many moments the first attempt takes. Exceptions may fill only the first half.
pub(super) fn first_count(boundary: &Boundary) -> i64 {
    FIRST_COUNT + 2 * (boundary.settled_from() - boundary.problem.start)
}

/// As [`computed`], for these orders of each unknown.
pub(super) fn of_orders(
    boundary: &Boundary,
    mut pending: BTreeMap<usize, RangeInclusive<i64>>,
    fewest: i64,
    most: i64,
) -> Result<Table, Undecided> {
    let (problem, mut table) = (&boundary.problem, Table::new());
    let mut count = first_count(boundary).max(fewest).min(most);
    let reach = problem.start + most.min(REACH);
    while !pending.is_empty() {
        progress(|| format!("computing {count} moments, {} unknowns to go", pending.len()));
        let end = problem.start + count;
        let ends = pending
            .iter()
            .flat_map(|(&i, orders)| boundary.parts(i).map(move |f| (f, (end, *orders.end()))));
        let series = boundary.series(&ends.collect())?;
        for (unknown, orders) in std::mem::take(&mut pending) {
            let highest = *orders.end();
            let lowest = lowest_order(boundary, &series, unknown, end)?.unwrap_or(highest);
            for order in lowest.clamp(*orders.start(), highest)..=highest {
                if table.contains_key(&(unknown, order)) {
                    continue;
                }
                let values =
                    (problem.start..end).map(|n| boundary.value(&series, unknown, n, order));
                let moments = Moments::new(problem.start, values.collect())?;
                let sequences: Vec<_> = moments.components.iter().map(|c| &c.values).collect();
                if count < most
                    && !sequences.par_iter().all(|values| suffice(values, moments.start, reach))
                {
                    // Higher orders have larger recurrences still.
                    pending.insert(unknown, orders);
                    break;
                }
                table.insert((unknown, order), moments);
            }
        }
        count = (count * 3 / 2).min(most);
    }
    Ok(table)
}

fn lowest_order(
    boundary: &Boundary,
    series: &Series,
    unknown: usize,
    end: i64,
) -> Result<Option<i64>, Undecided> {
    let Problem { start, unknowns, symbols, .. } = &boundary.problem;
    let below = |end| boundary.lowest_order(series, unknown, end);
    match (below(end), below(start.midpoint(end))) {
        (Some(all), Some(early)) if all < early => Err(Undecided(format!(
            "the poles of {}[n] in {} grow with n, so no order of it has a recurrence from the start",
            unknowns[unknown].name, symbols.regulator
        ))),
        (all, _) => Ok(all),
    }
}
