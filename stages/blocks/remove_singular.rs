//! Step 2b.

use crate::{BlockArtifact, Limit};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::blocks::remove_singular_part;

pub(crate) struct RemoveSingular;

impl Stage for RemoveSingular {
    const NAME: &'static str = "remove-singular";
    const SUMMARY: &'static str = "Removes the singular part of a first-order system";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = Limit;
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, limit: Limit, _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(remove_singular_part(block.0, limit.max_words)))
    }
}
