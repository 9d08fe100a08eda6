//! Step 1 of Tactic 1.

use crate::BlockArtifact;
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::blocks::recurrence_system;

pub(crate) struct RecurrenceSystem;

impl Stage for RecurrenceSystem {
    const NAME: &'static str = "recurrence-system";
    const SUMMARY: &'static str = "Turns differential equations into a system of recurrences";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = ();
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, _: (), _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(recurrence_system(block.0)))
    }
}
