//! What a verdict rests on.

use super::{Report, Status};
use serde::Serialize;

/// The kind of argument behind a report's status. `docs/method.md` gives each in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// Each closed form solves the equations for all n, and starts as the exact series does.
    Induction,
    /// A proved recurrence has a factor without hypergeometric solutions, which no nested sum solves.
    IrreducibleFactor,
    /// The first coefficients of the exact series cannot have the given values.
    Contradiction,
    /// Two solutions have the given values, and differ in a wanted coefficient.
    TwoSolutions,
    /// What is unknown of the inputs reaches no wanted order, at any n.
    TailBounds,
    /// A recurrence agrees with finitely many moments. That is no proof.
    Guess,
    /// Nothing is claimed.
    None,
}

/// A report with its evidence: the JSON result.
#[derive(Serialize)]
pub struct WithEvidence<'a> {
    #[serde(flatten)]
    report: &'a Report,
    /// `false` for a guess that is proved. A report itself says only `true`.
    #[serde(skip_serializing_if = "Option::is_none")]
    guessed: Option<bool>,
    evidence: Evidence,
}

impl Report {
    /// What the status rests on.
    pub fn evidence(&self) -> Evidence {
        match self.status {
            Status::Undecided => Evidence::None,
            _ if self.guessed => Evidence::Guess,
            Status::Solved => Evidence::Induction,
            Status::NoClosedForm => Evidence::IrreducibleFactor,
            Status::Inconsistent => Evidence::Contradiction,
            Status::NeedsValues => Evidence::TwoSolutions,
            Status::Determined => Evidence::TailBounds,
        }
    }

    /// This as the JSON result spells it.
    pub fn with_evidence(&self) -> WithEvidence<'_> {
        let guessed = (!self.guessed && self.confirming_moments.is_some()).then_some(false);
        WithEvidence { report: self, guessed, evidence: self.evidence() }
    }
}
