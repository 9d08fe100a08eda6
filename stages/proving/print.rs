//! Writes out what is proved, in algebraically independent sums.

use crate::artifacts::proving::{ProofArtifact, ProvedFormsArtifact};
use crate::artifacts::solving::print_proved;
use sumflow_stage::{Context, Error, Result, Stage};

pub(crate) struct PrintProved;

impl Stage for PrintProved {
    const NAME: &'static str = "proved-forms";
    const SUMMARY: &'static str =
        "Rewrites a block's proved solution in algebraically independent sums";
    const INPUTS: &'static [&'static str] = &["proof"];
    type Inputs = ProofArtifact;
    type Options = ();
    type Output = ProvedFormsArtifact;

    fn run(
        ProofArtifact { names, proof }: Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        print_proved(&names, &proof.into_proved())
            .map(ProvedFormsArtifact)
            .map_err(Error::undecided)
    }
}
