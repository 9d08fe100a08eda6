//! The artifacts on the way from a solution to a result. Only built-in stages can produce them.

use super::solving::{ClosedFormsArtifact, print_proved};
use super::text::{list, or_failed};
use serde::{Deserialize, Serialize};
use sumflow_stage::Artifact;
use sumflow_systems::blocks::Names;
use sumflow_systems::proof::{Induction, Proof};

/// What the proof for one block starts from.
#[derive(Serialize, Deserialize)]
pub(crate) struct InductionArtifact(pub Induction);

impl Artifact for InductionArtifact {
    const TYPE: &'static str = "induction";
    const SEALED: bool = true;

    fn show(&self) -> String {
        list(self.0.extent().map(|(function, depth, from)| {
            let name = self.0.names.of(function);
            format!("Order[{name}] -> {depth} (* the equations fix {name}[n] for n >= {from} *)")
        }))
    }
}

/// One block's coefficients, proved for all n.
#[derive(Serialize, Deserialize)]
pub(crate) struct ProofArtifact {
    pub names: Names,
    pub proof: Proof,
}

impl Artifact for ProofArtifact {
    const TYPE: &'static str = "proof";
    const SEALED: bool = true;

    fn show(&self) -> String {
        or_failed(
            print_proved(&self.names, &self.proof.clone().into_proved())
                .map(|forms| forms.text("proved")),
        )
    }
}

/// The same as text.
#[derive(Serialize, Deserialize)]
pub(crate) struct ProvedFormsArtifact(pub ClosedFormsArtifact);

impl Artifact for ProvedFormsArtifact {
    const TYPE: &'static str = "proved-forms";
    const SEALED: bool = true;

    fn show(&self) -> String {
        self.0.text("proved")
    }
}
