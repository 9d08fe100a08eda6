//! The standard pipeline: what `init` writes, and what `solve` and `needs` run.

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tactic {
    /// Choose for each block.
    #[default]
    Auto,
    /// The paper's Tactic 1.
    One,
    /// The paper's Tactic 2.
    Two,
    /// Guess recurrences from moments.
    Moments,
}

/// How to print the result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// For a person.
    #[default]
    Text,
    /// For a script.
    Json,
}

/// What the user asked for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// How to solve.
    pub tactic: Tactic,
    /// Whether to give the result in x-space too.
    pub x_space: bool,
    /// Whether to stop once the needed values are known.
    pub needs_only: bool,
    /// How to print the result.
    pub format: Format,
}

/// The pipeline for the problem file at `problem`, a path from the pipeline's folder.
/// Exactly one stage has a `write`: `solve` and `needs` print that file instead of writing it.
pub fn standard_pipeline(problem: &str, _request: &Request) -> String {
    let problem = quote(problem);
    format!(
        r#"[stages.read]
use = "file"
options = {{ file = {problem} }}
write = "out/result.json"
"#
    )
}

/// `text` as a string of a pipeline file, in which `${` would start a parameter.
fn quote(text: &str) -> String {
    serde_json::Value::from(text.replace("${", "$${")).to_string()
}
