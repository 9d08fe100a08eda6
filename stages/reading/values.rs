//! Matches the given values with the exact series.

use crate::{BoundaryArtifact, ProblemArtifact};
use serde::{Deserialize, Serialize};
use sumflow_analysis::large_n::seems_zero;
use sumflow_formats::finishing::approximate;
use sumflow_ore::form::Derivation;
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_systems::problem::Problem;
use sumflow_systems::series::{Boundary, Obstacle, Verdict};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    /// Whether to find the needed order of exact inputs too.
    all_orders: bool,
}

pub(crate) struct MatchValues;

impl Stage for MatchValues {
    const NAME: &'static str = "values";
    const SUMMARY: &'static str = "Finds which values are free, and matches the given ones";
    const INPUTS: &'static [&'static str] = &["problem"];
    type Inputs = ProblemArtifact;
    type Options = Options;
    type Output = BoundaryArtifact;

    fn run(
        problem: ProblemArtifact,
        options: Options,
        context: &mut Context,
    ) -> Result<Self::Output> {
        if problem.0.equations.is_empty() {
            let reason =
                "this problem has `moments_file`: `sumflow init` writes the pipeline for it";
            return Err(Error::bad_input(reason));
        }
        let later = with_later_start(&problem.0);
        let hint = |is_better: fn(&Verdict) -> bool| {
            let later = later.clone()?;
            let n = later.start;
            is_better(&Boundary::new(later, false).ok()?.verdict)
                .then(|| format!("if the sequence begins at n = {n}, write start = {n}"))
        };
        let with_hint = |reason: &mut String| {
            let hint = hint(|verdict| !matches!(verdict, Verdict::Inconsistent(_)));
            reason.extend(hint.map(|hint| format!("; {hint}")));
        };
        let mut matched = Boundary::new(problem.0, options.all_orders);
        if let Ok(boundary @ Boundary { verdict: Verdict::Inconsistent(reason), .. }) = &matched
            && boundary.problem.contradiction().is_none()
            && seems_zero(boundary.excess(), approximate)
        {
            return Err(Error::undecided(format!(
                "{reason}; but the numbers cannot be told apart, so their constants seem to have a \
                 relation that is not known: give them in one spelling"
            )));
        }
        match &mut matched {
            Err(Obstacle::Malformed(reason))
            | Ok(Boundary { verdict: Verdict::Inconsistent(reason), .. }) => with_hint(reason),
            Ok(Boundary { verdict: Verdict::NeedsValues, .. }) => {
                hint(|verdict| *verdict == Verdict::Determined).inspect(|hint| context.warn(hint));
            }
            _ => {}
        }
        matched.map(BoundaryArtifact).map_err(obstacle)
    }
}

/// The recurrences from the lowest index at which an unknown has a value, if that is later.
fn with_later_start(problem: &Problem) -> Option<Problem> {
    let start = problem.initial.keys().map(|key| key.1).min()?;
    (problem.derivation == Derivation::Shift && start > problem.start)
        .then(|| Problem { start, ..problem.clone() })
}

/// The error for a problem that has no series.
pub(crate) fn obstacle(obstacle: Obstacle) -> Error {
    match obstacle {
        Obstacle::Malformed(reason) => Error::BadInput(reason),
        Obstacle::Undecided(reason) => Error::undecided(reason),
    }
}
