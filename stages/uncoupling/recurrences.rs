//! Step 2 of Tactic 2.

use crate::{BlockArtifact, RecurrencesArtifact};
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_systems::uncoupling::recurrences;

pub(crate) struct ToRecurrences;

impl Stage for ToRecurrences {
    const NAME: &'static str = "recurrences";
    const SUMMARY: &'static str = "Turns each scalar equation into a recurrence";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = ();
    type Output = RecurrencesArtifact;

    fn run(block: BlockArtifact, _: (), _: &mut Context) -> Result<Self::Output> {
        recurrences(block.0).map(RecurrencesArtifact).map_err(Error::Failed)
    }
}
