//! The pipelines of `--tactic moments`, of `moments_file` and of `sumflow guess`.

use super::{VALUES, reading};
use std::path::Path;

/// Where moments come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MomentsSource {
    /// The equations of a problem file.
    #[default]
    Equations,
    /// The `moments_file` of a problem file.
    Given,
    /// A bare file of values, with what a problem file would say of them.
    Values {
        /// The index of the first.
        start: i64,
        /// The distance between their indices.
        step: i64,
        /// The highest power of the regulator.
        order: i64,
    },
}

impl MomentsSource {
    /// The source that a problem file names. If it cannot be read, the reading stage says why.
    pub fn of(problem: &str) -> MomentsSource {
        match std::fs::read(problem).is_ok_and(sumflow_formats::problem::names_moments) {
            true => MomentsSource::Given,
            false => MomentsSource::Equations,
        }
    }
}

/// The line that makes `read` take moments.
pub(super) const READ: &str = "use = \"read-moments\"\n";

/// The problem file that a bare file of values stands for.
pub(super) fn problem_file(file: &str, start: i64, step: i64, order: i64) -> String {
    let name =
        serde_json::Value::from(Path::new(file).file_name().unwrap_or_default().to_string_lossy());
    // The defaults are left out, so that a file with indices can give its own.
    let start = if start == 0 { String::new() } else { format!("start = {start}\n") };
    let step = if step == 1 { String::new() } else { format!("moments_step = {step}\n") };
    format!("unknowns = [\"F\"]\nmoments_file = {name}\n{start}{step}order = {order}\n")
}

const COMPUTED: &str = r#"
[stages.moments]
inputs = { boundary = "values" }
"#;

const PROVE: &str = r#"
[stages.verify]
use = "prove-guess"
inputs = { boundary = "values", solutions = "solve", result = "verify-guess" }
"#;

/// The stages after `read`, up to `guess`, and the name of the one that gives the moments.
fn guessing(source: MomentsSource) -> (String, &'static str) {
    let (before, moments) = match source {
        MomentsSource::Equations => ([VALUES, COMPUTED].concat(), "moments"),
        _ => (String::new(), "read"),
    };
    (format!("{before}\n[stages.guess]\ninputs = {{ moments = \"{moments}\" }}\n"), moments)
}

/// The stages after `read`, up to `verify`.
pub(super) fn solving(source: MomentsSource) -> String {
    let (guessing, moments) = guessing(source);
    let (compare, prove) = match source {
        MomentsSource::Equations => ("verify-guess", PROVE),
        _ => ("verify", ""),
    };
    format!(
        r#"{guessing}
[stages.solve]
use = "solve-guess"
inputs = {{ moments = "{moments}", guesses = "guess" }}

[stages.independent-sums]
inputs = {{ solution = "solve" }}

[stages.{compare}]
use = "verify-guess"
inputs = {{ moments = "{moments}", guesses = "guess", forms = "independent-sums" }}
{prove}"#
    )
}

/// The stages after `read`, up to `needs`.
pub(super) fn needs(source: MomentsSource) -> String {
    guessing(source).0
        + "\n[stages.needs]\nuse = \"guess-needs\"\ninputs = { guesses = \"guess\" }\n"
}

/// The pipeline that `guess` runs.
pub fn guess_pipeline(file: &str, source: MomentsSource, json: bool) -> String {
    reading(file, source, false)
        + &guessing(source).0
        + &format!(
            r#"
[stages.list-guesses]
inputs = {{ guesses = "guess" }}
options = {{ json = {json} }}
write = "out/recurrences"
"#
        )
}
