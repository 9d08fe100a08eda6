//! What the stages for definite sums and integrals exchange.

use crate::artifacts::text::or_failed;
use serde::{Deserialize, Serialize};
use sumflow_definite::{Definite, Expanded, Failure};
use sumflow_formats::print::Printer;
use sumflow_formats::problem::Closed;
use sumflow_stage::Artifact;
use sumflow_sums::IndependentSums;
use sumflow_systems::problem::Symbols;

/// One input of a problem, or a share of the terms of a long one, with the names of its symbols.
#[derive(Serialize, Deserialize)]
pub struct DefiniteArtifact(pub Symbols, pub Definite);

impl Artifact for DefiniteArtifact {
    const TYPE: &'static str = "definite";

    fn show(&self) -> String {
        let DefiniteArtifact(Symbols { regulator, .. }, Definite { first, precision, .. }) = self;
        let from = first.map(|n| format!(" from n = {n}")).unwrap_or_default();
        format!("(* wanted{from} up to {regulator}^{} *)", precision - 1)
    }
}

/// What was found for it, or where that stopped.
#[derive(Serialize, Deserialize)]
pub struct ClosedArtifact(pub Symbols, pub Result<Expanded, Failure>);

impl Artifact for ClosedArtifact {
    const TYPE: &'static str = "closed-input";

    fn show(&self) -> String {
        show(&self.0, &self.1)
    }
}

/// The same, after the comparison with its first values.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComparedArtifact(pub Symbols, pub Closed);

impl Artifact for ComparedArtifact {
    const TYPE: &'static str = "compared-input";
    const SEALED: bool = true;

    fn show(&self) -> String {
        show(&self.0, &self.1.1)
    }
}

fn show(symbols: &Symbols, found: &Result<Expanded, Failure>) -> String {
    let Expanded { known, open } = match found {
        Ok(found) => found,
        Err(failure) => return format!("(* {} *)", failure.message),
    };
    let (regulator, sums) =
        (&symbols.regulator, IndependentSums::default().reduce(&known.coefficient.value));
    let mut text = or_failed(Printer::new(symbols).polynomial(&sums));
    text.extend(known.coefficient.precision.map(|power| format!(" + O[{regulator}]^({power})")));
    text += &format!("\n(* for n >= {} *)", known.from);
    text.extend(
        open.iter().map(|it| format!("\n(* and a recurrence at {regulator}^{} *)", it.order)),
    );
    text
}
