//! The standard pipeline: what `init` writes, and what `solve` and `needs` run.

use super::{MomentsSource, VALUES, moments, reading};
use crate::Format;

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

/// What the user asked for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// How to solve.
    pub tactic: Tactic,
    /// Whether to give the result in x-space too.
    pub x_space: bool,
    /// Whether constants take the place of the values that are not given.
    pub general: bool,
    /// Whether to stop once the needed values are known.
    pub needs_only: bool,
    /// Whether the problem has equations or `moments_file`.
    pub source: MomentsSource,
    /// How to print the result.
    pub format: Format,
}

/// The pipeline for the problem file at `problem`, a path from the pipeline's folder.
/// Exactly one stage has a `write`: `solve` and `needs` print that file instead of writing it.
pub fn standard_pipeline(problem: &str, request: &Request) -> String {
    let mut text = reading(problem, request.source, request.general);
    let has_equations = request.source == MomentsSource::Equations;
    let result = match request.needs_only {
        true => {
            text += &if has_equations {
                [VALUES, NEEDS].concat()
            } else {
                moments::needs(request.source)
            };
            "needs"
        }
        false => {
            text += &match has_equations && request.tactic != Tactic::Moments {
                true => solving(request.tactic),
                false => moments::solving(request.source),
            };
            text += if request.x_space { X_SPACE } else { "" };
            if request.x_space { "x-space" } else { "verify" }
        }
    };
    let (format, extension) = match request.format {
        Format::Text => ("text", "txt"),
        Format::Json => ("json", "json"),
        Format::Mathematica => ("mathematica", "m"),
        Format::Form => ("form", "h"),
        Format::Latex => ("latex", "tex"),
        Format::Html => ("html", "html"),
    };
    let is_plotted = has_equations && request.format == Format::Html;
    let problem = if is_plotted { ", problem = \"read\"" } else { "" };
    text + &format!(
        r#"
[stages.report]
inputs = {{ result = "{result}"{problem} }}
options = {{ format = "{format}" }}
write = "out/result.{extension}"
"#
    )
}

const X_SPACE: &str = r#"
[stages.x-space]
inputs = { result = "verify" }
"#;

/// Goes on in the table of `values`.
const NEEDS: &str = r#"options = { all_orders = true }

[stages.needs]
inputs = { boundary = "values" }
"#;

const SPLIT: &str = r#"
[stages.split]
inputs = { boundary = "values" }
"#;

const TACTIC_1: [&str; 7] = [
    "recurrence-system",
    "right-sides",
    "first-order",
    "remove-singular",
    "uncouple",
    "reduce-gcd",
    "recurrences",
];

const TACTIC_2: [&str; 5] =
    ["right-sides", "uncouple", "reduce-gcd", "filter-aliens", "recurrences"];

const AUTO: [&str; 6] =
    ["right-sides", "triangularize", "uncouple", "reduce-gcd", "filter-aliens", "recurrences"];

/// The rival is given up early, so that it costs little where it loses.
const RIVAL: &str = r#"
# Tactic 1, where it can give recurrences of lower order.
[stages.rival]
inputs = { block = "split", recurrences = "recurrences" }
options = { max_words = 2000 }
"#;

/// The stages from `values` to `verify`.
fn solving(tactic: Tactic) -> String {
    let first = "# Tactic 1, for each block: uncouple the recurrences.";
    let second = "# Tactic 2, for each block: uncouple the differential equations.";
    let (chains, recurrences) = match tactic {
        Tactic::One => (chain(first, &TACTIC_1), "recurrences"),
        Tactic::Two => (chain(second, &TACTIC_2), "recurrences"),
        Tactic::Auto | Tactic::Moments => (chain(second, &AUTO) + RIVAL, "rival"),
    };
    format!(
        r#"{VALUES}{SPLIT}{chains}
# Solve each block, fed by the blocks below it.
[stages.series]
inputs = {{ boundary = "values", recurrences = "{recurrences}" }}

[stages.solve]
inputs = {{ recurrences = "{recurrences}", values = "series" }}

# Prove each block's solution, write it out, and read that back. No plugin can stand in for these.
[stages.induction]
inputs = {{ boundary = "values" }}

[stages.prove]
inputs = {{ induction = "induction", solution = "solve" }}

[stages.independent-sums]
use = "proved-forms"
inputs = {{ proof = "prove" }}

[stages.verify]
use = "read-back"
inputs = {{ boundary = "values", recurrences = "{recurrences}", forms = "independent-sums" }}
"#
    )
}

/// Stages that hand a block on, starting from `split`.
fn chain(comment: &str, stages: &[&str]) -> String {
    let (mut text, mut previous) = (format!("\n{comment}"), "split");
    for stage in stages {
        text += &format!(
            "\n[stages.{stage}]\nuse = \"{stage}\"\ninputs = {{ block = \"{previous}\" }}\n"
        );
        previous = stage;
    }
    text
}
