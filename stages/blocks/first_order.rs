//! Step 2a.

use crate::BlockArtifact;
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::blocks::first_order;

pub(crate) struct FirstOrder;

impl Stage for FirstOrder {
    const NAME: &'static str = "first-order";
    const SUMMARY: &'static str = "Writes a system of any order as one of first order";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = ();
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, _: (), _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(first_order(block.0)))
    }
}
