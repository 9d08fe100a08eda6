//! From claims to a report. What is checked is the very text that users get.

mod coefficient;
mod comparison;
mod summary;
pub(crate) mod verify;

pub(crate) use comparison::{Comparison, left_side};
pub(crate) use summary::{ansatz, on_values};

use crate::Claim;
use coefficient::Checker;
use std::collections::BTreeMap;
use sumflow_ore::form::Function;
use sumflow_stage::{Error, Result};
use sumflow_systems::problem::{Report, Status};
use sumflow_systems::series::Boundary;
use sumflow_systems::uncoupling::Recurrences;

/// How many indices to check beyond all those that took part in finding a closed form.
const FRESH_INDICES: i64 = 6;

/// The claims, by unknown of the system and by order. An absent one claims 0.
type Claims = BTreeMap<(Function, i64), Claim>;

/// The report, or an error if any claim is wrong.
pub(crate) fn verify(
    boundary: &Boundary,
    blocks: &[Recurrences],
    claims: &Claims,
) -> Result<Report> {
    let mut report = on_values(boundary)?;
    if report.status != Status::Determined {
        return Ok(report);
    }
    let used = blocks.iter().flat_map(|block| &block.steps).filter_map(|step| step.given_below);
    let claimed = claims.values().filter_map(|claim| match claim {
        Claim::Closed(_, from) => Some(*from),
        Claim::Open { recurrence, .. } => recurrence.as_ref().map(|(_, _, from)| *from),
    });
    let settled = used.chain(claimed).fold(boundary.horizon().max(0), i64::max);
    // The method assumes that the poles in the regulator are bounded in n. Only a block that looks
    // ahead can break that, and then the series must go on until the input's highest order acts.
    let may_grow = blocks.iter().any(Recurrences::looks_ahead);
    let end = settled + FRESH_INDICES + if may_grow { boundary.growth_delay() } else { 0 };
    let wanted = boundary.wanted().map(|(unknown, order)| (unknown, (end, order))).collect();
    let series = boundary.series(&wanted).map_err(Error::undecided)?;

    let mut checker = Checker::new(boundary, &series, claims, end);
    let coefficients = checker.all();
    let is_solved =
        coefficients.as_ref().is_ok_and(|all| all.iter().all(|c| c.closed_form.is_some()));
    let lowest = |unknown, end| series.lowest_order(unknown, boundary.problem.start..end);
    let grows = |&(unknown, _): &(Function, i64)| {
        lowest(unknown, end)
            .is_some_and(|late| lowest(unknown, settled).is_none_or(|early| late < early))
    };
    if let Some((unknown, _)) = boundary.wanted().find(grows).filter(|_| may_grow && !is_solved) {
        return Err(Error::Undecided(format!(
            "the poles of {}[n] in {} grow with n, so it has no expansion that holds for all n",
            boundary.name(unknown),
            boundary.problem.symbols.regulator
        )));
    }
    report.coefficients = coefficients?;
    summary::conclude(&mut report, boundary, blocks);
    Ok(report)
}
