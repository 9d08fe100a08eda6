//! What the stages for definite sums and integrals exchange.

use crate::artifacts::text::or_failed;
use serde::{Deserialize, Serialize};
use sumflow_definite::{Definite, Expanded, Failure};
use sumflow_formats::print::{Combination, Printer};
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
pub struct ClosedArtifact {
    pub(super) symbols: Symbols,
    pub(super) found: Result<Expanded, Failure>,
    /// Only the built-in stage sets it, since the proof is in the steps that it takes.
    pub(super) is_proved: bool,
}

impl ClosedArtifact {
    /// A plugin's answer. Whatever rests on it counts as a guess.
    pub fn claimed(symbols: Symbols, found: Result<Expanded, Failure>) -> Self {
        ClosedArtifact { symbols, found, is_proved: false }
    }
}

impl Artifact for ClosedArtifact {
    const TYPE: &'static str = "closed-input";

    fn show(&self) -> String {
        show(&self.symbols, &self.found)
    }
}

/// The same, after the comparison with its first values.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComparedArtifact {
    pub symbols: Symbols,
    pub closed: Closed,
    pub is_proved: bool,
}

impl Artifact for ComparedArtifact {
    const TYPE: &'static str = "compared-input";
    const SEALED: bool = true;

    fn show(&self) -> String {
        show(&self.symbols, &self.closed.1)
    }
}

fn show(symbols: &Symbols, found: &Result<Expanded, Failure>) -> String {
    let Expanded { known, open } = match found {
        Ok(found) => found,
        Err(failure) => return format!("(* {} *)", failure.message),
    };
    let (regulator, sums) =
        (&symbols.regulator, IndependentSums::default().reduce(&known.coefficient.value));
    let mut series = Combination::default();
    series.add(&or_failed(Printer::new(symbols).polynomial(&sums)));
    known.coefficient.precision.iter().for_each(|order| series.add_remainder(regulator, *order));
    let mut text = format!("{series}\n(* for n >= {} *)", known.from);
    text.extend(
        open.iter().map(|it| format!("\n(* and a recurrence at {regulator}^{} *)", it.order)),
    );
    text
}
