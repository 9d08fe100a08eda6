//! Splits the system into its irreducible blocks.

use crate::{BlockArtifact, BoundaryArtifact};
use sumflow_stage::{Context, Part, Parts, Result, Stage};
use sumflow_systems::blocks::{Block, split};

pub(crate) struct Split;

impl Stage for Split {
    const NAME: &'static str = "split";
    const SUMMARY: &'static str = "Splits the system into irreducible blocks, one part each";
    const INPUTS: &'static [&'static str] = &["boundary"];
    type Inputs = BoundaryArtifact;
    type Options = ();
    type Output = Parts<BlockArtifact>;

    fn run(boundary: BoundaryArtifact, _: (), _: &mut Context) -> Result<Self::Output> {
        let blocks = split(&boundary.0);
        let name = |block: &Block| {
            block.coupled.iter().map(|&f| block.names.of(f)).collect::<Vec<_>>().join(",")
        };
        let names: Vec<_> = blocks.iter().map(|(block, _)| name(block)).collect();
        let parts = blocks.into_iter().zip(&names).map(|((block, below), name)| Part {
            name: name.clone(),
            depends_on: below.into_iter().map(|position| names[position].clone()).collect(),
            value: BlockArtifact(block),
        });
        Ok(Parts(parts.collect()))
    }
}
