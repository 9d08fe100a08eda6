//! The result as users see it. The fields are the keys of the JSON result; expressions are text.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The answer to a problem.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// The verdict.
    pub status: Status,
    /// Why the status is not `solved`, and what the constants of a general solution stand for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// What the coefficients are coefficients of.
    #[serde(default)]
    pub ansatz: Ansatz,
    /// The wanted coefficients. An absent one is 0.
    pub coefficients: Vec<Coefficient>,
    /// The scalar recurrences that were solved.
    pub recurrences: Vec<SolvedRecurrence>,
    /// A smallest set of values that are missing or too short, lowest n first.
    pub needs: Vec<Need>,
    /// Only from `needs`: the inputs that are given far enough, each with the order that is used.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<Need>,
    /// The irreducible blocks, lowest first.
    #[serde(default)]
    pub blocks: Vec<BlockSummary>,
    /// Whether the result rests on a guessed recurrence.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub guessed: bool,
    /// How many moments that took no part in a guess confirm it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confirming_moments: Option<usize>,
}

/// The verdict on a problem or on one coefficient.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// All that was asked for is in closed form, and proved unless the report says `guessed`.
    Solved,
    /// The values contradict the equations.
    Inconsistent,
    /// At least one coefficient provably lies outside the class.
    NoClosedForm,
    /// The input leaves some wanted order open.
    NeedsValues,
    /// Neither found nor ruled out: the message gives the limit or the missing method.
    #[default]
    Undecided,
    /// Only from `needs`, which solves nothing: the given values are enough.
    Determined,
}

impl Status {
    /// The process's exit code.
    pub fn exit_code(self) -> u8 {
        match self {
            Status::Solved | Status::Determined => 0,
            Status::Inconsistent => 2,
            Status::NoClosedForm => 3,
            Status::NeedsValues => 4,
            Status::Undecided => 5,
        }
    }
}

/// I(x) = variable^exponent Sum[I(n) variable^n, {n, start, Infinity}].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Ansatz {
    /// The variable's name.
    pub variable: String,
    /// The regulator's name.
    pub regulator: String,
    /// The free parameters' names.
    pub parameters: Vec<String>,
    /// The branch.
    pub exponent: String,
    /// The lowest index.
    pub start: i64,
    /// The wanted unknowns.
    pub unknowns: Vec<Wanted>,
}

/// An unknown that the result covers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wanted {
    /// Its name.
    pub name: String,
    /// The integral's own name in IBP output.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub integral: Option<String>,
    /// The highest power of the regulator that the result gives.
    pub order: i64,
    /// In a problem of several branches: this unknown's, in place of [`Ansatz::exponent`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exponent: Option<String>,
}

/// The coefficient of regulator^order in an unknown's I(n).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Coefficient {
    /// The unknown's name.
    pub unknown: String,
    /// The power of the regulator.
    pub order: i64,
    /// The index from which the closed form holds.
    pub from: i64,
    /// `None` if there is none, or none was found.
    pub closed_form: Option<String>,
    /// The values from `start` to below `from`; without a closed form, the first values.
    pub values: BTreeMap<i64, String>,
    /// Without a closed form: `no-closed-form` if that is proved, else `undecided`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Status>,
    /// Without a closed form: why.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Without a closed form: an equation for this coefficient, which holds from `from` on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recurrence: Option<String>,
    /// With the verdict `no-closed-form`: the factor that has no hypergeometric solution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remaining_factor: Option<String>,
    /// If asked for: the sum over all n of this coefficient times variable^n, in iterated integrals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x_space: Option<String>,
    /// If `x_space` was asked for and is absent: why.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x_space_reason: Option<String>,
}

/// A scalar recurrence that was solved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SolvedRecurrence {
    /// The unknown that it determines.
    pub unknown: String,
    /// Its order.
    pub order: i64,
    /// The order that it would have without gcd reduction.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order_before_gcd: Option<i64>,
}

/// An input that is missing, or not expanded to `order`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Need {
    /// The unknown whose value at `n` is needed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<String>,
    /// The known function that is needed: its coefficient, or its value at `n`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<String>,
    /// The index of the value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub n: Option<i64>,
    /// The highest power of the regulator that is needed.
    pub order: i64,
}

/// How one block was treated.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BlockSummary {
    /// The block's unknowns.
    pub unknowns: Vec<String>,
    /// For each of them, the unknowns that its equation holds.
    pub couplings: Vec<Vec<String>>,
    /// `1`, `2` or `moments`.
    pub tactic: String,
    /// Why that tactic.
    pub reason: String,
    /// The block's scalar recurrences.
    pub recurrences: Vec<SolvedRecurrence>,
}
