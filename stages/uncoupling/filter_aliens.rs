//! Improvement 1.

use crate::BlockArtifact;
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::uncoupling::filter_aliens;

pub(crate) struct FilterAliens;

impl Stage for FilterAliens {
    const NAME: &'static str = "filter-aliens";
    const SUMMARY: &'static str =
        "Clusters right sides by denominator, so that alien sums cancel before they arise";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = ();
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, _: (), _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(filter_aliens(block.0)))
    }
}
