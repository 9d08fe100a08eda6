//! The verified result of a problem.

use serde::{Deserialize, Serialize};
use sumflow_problem::Report;
use sumflow_stage::{Artifact, Error, Result};

/// A report. It is stored as its JSON, which stays readable as keys are added.
#[derive(Serialize, Deserialize)]
pub struct Outcome(pub Report);

impl Artifact for Outcome {
    const TYPE: &'static str = "result";
    const SEALED: bool = true;

    fn show(&self) -> String {
        serde_json::to_string_pretty(&self.0).unwrap_or_default()
    }

    fn encode(&self) -> Result<Vec<u8>> {
        serde_json::to_vec(&self.0).map_err(Error::failed)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes).map(Outcome).map_err(Error::failed)
    }
}
