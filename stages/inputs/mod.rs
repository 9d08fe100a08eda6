//! The stages that bring definite sums and integrals to nested sums.

mod artifacts;
mod stages;

pub use artifacts::{ClosedArtifact, DefiniteArtifact};

use sumflow_formats::problem::names_definite;
use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry
        .with::<stages::FindInputs>()
        .with::<stages::Telescope>()
        .with::<stages::Compare>()
        .with::<stages::Assemble>()
}

const STAGES: &str = r#"
# Bring each definite sum and integral to nested sums, and compare that with its first values.
[stages.telescope]
inputs = { definite = "inputs" }

[stages.compare]
inputs = { definite = "inputs", closed = "telescope" }

[stages.read]
use = "assemble"
inputs = { compared = "compare" }
"#;

/// A standard pipeline with these stages, if the file `problem` seems to need them. Without them,
/// `read` does the same work in one task.
pub fn with_stages(pipeline: String, problem: &str) -> String {
    let is_needed = std::fs::read_to_string(problem).is_ok_and(|text| names_definite(&text));
    let rest = pipeline.strip_prefix("[stages.read]\n").filter(|rest| rest.starts_with("options"));
    match rest.filter(|_| is_needed).and_then(|rest| rest.lines().next().zip(Some(rest))) {
        Some((options, rest)) => format!("[stages.inputs]\n{options}\n{STAGES}{rest}"),
        None => pipeline,
    }
}
