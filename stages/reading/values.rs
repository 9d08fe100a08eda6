//! Matches the given values with the exact series.

use crate::{BoundaryArtifact, ProblemArtifact};
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_systems::series::{Boundary, Obstacle};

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

    fn run(problem: ProblemArtifact, options: Options, _: &mut Context) -> Result<Self::Output> {
        if problem.0.equations.is_empty() {
            let reason =
                "this problem has `moments_file`: `sumflow init` writes the pipeline for it";
            return Err(Error::bad_input(reason));
        }
        Boundary::new(problem.0, options.all_orders).map(BoundaryArtifact).map_err(obstacle)
    }
}

/// The error for a problem that has no series.
pub(crate) fn obstacle(obstacle: Obstacle) -> Error {
    match obstacle {
        Obstacle::Malformed(reason) => Error::BadInput(reason),
        Obstacle::Undecided(reason) => Error::undecided(reason),
    }
}
