//! Looks for a basis in which there is nothing to uncouple.

use crate::{BlockArtifact, Limit};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::triangular::triangularize;

pub(crate) struct Triangularize;

impl Stage for Triangularize {
    const NAME: &'static str = "triangularize";
    const SUMMARY: &'static str =
        "Changes to a basis in which a block is triangular at the lowest order in the regulator";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = Limit;
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, limit: Limit, _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(triangularize(block.0, limit.max_words)))
    }
}
