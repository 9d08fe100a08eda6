//! Reduces to algebraically independent sums, and writes the closed forms out.

use crate::artifacts::solving::print;
use crate::{ClosedFormsArtifact, SolutionArtifact};
use sumflow_stage::{Context, Error, Result, Stage};

pub(crate) struct Independent;

impl Stage for Independent {
    const NAME: &'static str = "independent-sums";
    const SUMMARY: &'static str = "Rewrites a block's solution in algebraically independent sums";
    const INPUTS: &'static [&'static str] = &["solution"];
    type Inputs = SolutionArtifact;
    type Options = ();
    type Output = ClosedFormsArtifact;

    fn run(solution: SolutionArtifact, _: (), _: &mut Context) -> Result<Self::Output> {
        print(&solution.names.clone(), &solution.into_wanted()).map_err(Error::undecided)
    }
}
