//! The general solution: named constants in place of the values that are not given.

use super::values::obstacle;
use std::collections::BTreeSet;
use sumflow_formats::problem::Reading;
use sumflow_stage::{Error, Result};
use sumflow_systems::problem::Problem;
use sumflow_systems::series::{Family, Local};

/// Takes all branches at x = 0, if the problem names none.
pub(crate) fn take_all_branches(reading: &mut Reading) -> Result<()> {
    if !reading.is_open() {
        return Ok(());
    }
    let local = Local::new(&reading.homogeneous()).map_err(obstacle)?;
    let branches = local.branches().map_err(obstacle)?;
    let (found, order) =
        (branches.iter().map(|branch| branch.free.len() as i64).sum::<i64>(), local.order());
    if found < order {
        return Err(Error::undecided(format!(
            "only {found} of up to {order} solutions are series on a branch with a rational exponent; \
             give `exponent` for the general solution on one branch, or `substitute` a regular point"
        )));
    }
    reading.use_branches(branches.into_iter().map(|branch| (branch.exponent, branch.start)));
    Ok(())
}

/// Gives each free value a constant of its own.
pub(crate) fn with_constants(problem: Problem) -> Result<Problem> {
    let family = Family::new(problem.clone()).map_err(obstacle)?;
    let names = Vec::from_iter(names(&problem).take(family.free.len()));
    Ok(family.with_constants(&names))
}

/// Those of `C1`, `C2`, ... that the problem does not use.
pub(crate) fn names(problem: &Problem) -> impl Iterator<Item = String> {
    let unknowns = problem.unknowns.iter().map(|unknown| &unknown.name);
    let symbols = problem.symbols.parameters.iter().chain(unknowns).map(String::as_str);
    let taken = BTreeSet::from_iter(problem.constants().chain(symbols));
    (1..).map(|number| format!("C{number}")).filter(move |name| !taken.contains(name.as_str()))
}
