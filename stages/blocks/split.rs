//! Splits the system into its irreducible blocks.

use crate::{BlockArtifact, BoundaryArtifact};
use sumflow_stage::{Context, Part, Parts, Result, Stage};
use sumflow_systems::blocks::{Block, split};
use sumflow_systems::series::Boundary;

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
        Ok(parts(&boundary.0, blocks.into_iter().map(|(block, _)| BlockArtifact(block))))
    }
}

/// One value for each block, under the block's name and with its dependencies.
pub(crate) fn parts<T>(boundary: &Boundary, values: impl IntoIterator<Item = T>) -> Parts<T> {
    let blocks = split(boundary);
    let name = |block: &Block| {
        block.coupled.iter().map(|&f| block.names.of(f)).collect::<Vec<_>>().join(",")
    };
    let names: Vec<_> = blocks.iter().map(|(block, _)| name(block)).collect();
    let parts =
        blocks.into_iter().zip(&names).zip(values).map(|(((_, below), name), value)| Part {
            name: name.clone(),
            depends_on: below.into_iter().map(|position| names[position].clone()).collect(),
            value,
        });
    Parts(parts.collect())
}
