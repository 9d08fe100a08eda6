//! Step 2c of Tactic 1, and step 1 of Tactic 2.

use crate::{BlockArtifact, Limit};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::uncoupling::uncouple;

pub(crate) struct Uncouple;

impl Stage for Uncouple {
    const NAME: &'static str = "uncouple";
    const SUMMARY: &'static str = "Uncouples a block by Zürcher's algorithm";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = Limit;
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, limit: Limit, _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(uncouple(block.0, limit.max_words)))
    }
}
