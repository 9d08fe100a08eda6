//! Sets up the proof of each block from the problem alone.

use crate::BoundaryArtifact;
use crate::artifacts::proving::InductionArtifact;
use crate::blocks::split::parts;
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::proof::Induction;

pub(crate) struct SetUpInduction;

impl Stage for SetUpInduction {
    const NAME: &'static str = "induction";
    const SUMMARY: &'static str =
        "Expands each block's equations in the regulator, with the values that start a proof";
    const INPUTS: &'static [&'static str] = &["boundary"];
    type Inputs = BoundaryArtifact;
    type Options = ();
    type Output = Parts<InductionArtifact>;

    fn run(
        BoundaryArtifact(boundary): Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        let inductions = Induction::all(&boundary).map_err(Error::undecided)?;
        Ok(parts(&boundary, inductions.into_iter().map(InductionArtifact)))
    }
}
