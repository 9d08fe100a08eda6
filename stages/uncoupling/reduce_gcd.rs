//! Improvement 2.

use crate::BlockArtifact;
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::uncoupling::reduce_gcd;

pub(crate) struct ReduceGcd;

impl Stage for ReduceGcd {
    const NAME: &'static str = "reduce-gcd";
    const SUMMARY: &'static str = "Divides each scalar equation by the gcd of its coefficients";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = ();
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, _: (), _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(reduce_gcd(block.0)))
    }
}
