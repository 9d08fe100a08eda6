//! Steps 3 and 4.

use crate::{RecurrencesArtifact, SolutionArtifact, ValuesArtifact};
use sumflow_stage::{Below, Context, Error, Result, Stage};
use sumflow_systems::solution::solve;

pub(crate) struct Solve;

impl Stage for Solve {
    const NAME: &'static str = "solve";
    const SUMMARY: &'static str = "Solves a block's recurrences in nested sums, order by order";
    const INPUTS: &'static [&'static str] = &["recurrences", "values", "below"];
    type Inputs = (RecurrencesArtifact, ValuesArtifact, Below<SolutionArtifact>);
    type Options = ();
    type Output = SolutionArtifact;

    fn run(
        (block, given, Below(below)): Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        let below = below.into_iter().map(|part| part.value.solution).collect();
        let solution = solve(&block.0, &given.values, below).map_err(Error::Failed)?;
        Ok(SolutionArtifact { names: given.names, wanted: given.values.wanted, solution })
    }
}
