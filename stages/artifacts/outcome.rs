//! The artifact that holds a result.

use serde::{Deserialize, Serialize};
use sumflow_stage::{Artifact, Error, Result};
use sumflow_systems::problem::Report;

/// A verified [`Report`]. Its bytes are the JSON result, so any plugin or script can read them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Outcome(pub Report);

impl Artifact for Outcome {
    const TYPE: &'static str = "result";
    const SEALED: bool = true;

    fn show(&self) -> String {
        sumflow_formats::write::mathematica(&self.0).unwrap_or_else(|error| error.to_string())
    }

    fn encode(&self) -> Result<Vec<u8>> {
        serde_json::to_vec(&self.0.with_evidence()).map_err(Error::failed)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes)
            .map_err(|error| Error::Failed(format!("the artifact is no valid `result` ({error})")))
    }
}
