//! Proves a block's solution, so that no stage before it needs to be trusted.

use crate::SolutionArtifact;
use crate::artifacts::proving::{InductionArtifact, ProofArtifact};
use crate::verification::unproved;
use sumflow_stage::{Below, Context, Result, Stage};
use sumflow_systems::proof::prove;

pub(crate) struct Prove;

impl Stage for Prove {
    const NAME: &'static str = "prove";
    const SUMMARY: &'static str =
        "Proves a block's solution for all n, by substitution into its equations";
    const INPUTS: &'static [&'static str] = &["induction", "solution", "below"];
    type Inputs = (InductionArtifact, SolutionArtifact, Below<ProofArtifact>);
    type Options = ();
    type Output = ProofArtifact;

    fn run(
        (InductionArtifact(induction), claims, Below(below)): Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        let below = below.into_iter().map(|part| part.value.proof).collect();
        let proof = prove(&induction, claims.solution, below).map_err(unproved)?;
        Ok(ProofArtifact { names: induction.names, proof })
    }
}
