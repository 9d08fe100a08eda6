//! A replacement for the stage `uncouple`.

mod krylov;

use sumflow_sdk::stages::{BlockArtifact, Limit};
use sumflow_sdk::{Context, Result, Stage};

struct CyclicVector;

impl Stage for CyclicVector {
    const NAME: &'static str = "cyclic-vector";
    const SUMMARY: &'static str =
        "Uncouples a block by the cyclic vector with the smallest equation";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = Limit;
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, limit: Limit, _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(krylov::uncouple(block.0, limit.max_words)))
    }
}

sumflow_sdk::plugin!(CyclicVector);
