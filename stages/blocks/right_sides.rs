//! Prepares a block for uncoupling.

use crate::{BlockArtifact, Limit};
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::blocks::{Regulator, name_right_sides};

#[derive(Serialize, Deserialize)]
pub(crate) struct Options {
    regulator: Regulator,
    max_words: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { regulator: Regulator::default(), max_words: Limit::default().max_words }
    }
}

pub(crate) struct RightSides;

impl Stage for RightSides {
    const NAME: &'static str = "right-sides";
    const SUMMARY: &'static str =
        "Gives each right side a symbol, and moves higher orders in the regulator there";
    const INPUTS: &'static [&'static str] = &["block"];
    type Inputs = BlockArtifact;
    type Options = Options;
    type Output = BlockArtifact;

    fn run(block: BlockArtifact, options: Options, _: &mut Context) -> Result<BlockArtifact> {
        Ok(BlockArtifact(name_right_sides(block.0, options.regulator, options.max_words)))
    }
}
