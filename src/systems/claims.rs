//! What is said about the coefficients of a solution, before and after the proof.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_ore::form::Function;
use sumflow_ore::recurrence::Recurrence;
use sumflow_sums::{Constant, Expr, Interlacing, Sequence};

/// The coefficients of a block's unknowns, by power of the regulator. An absent one is 0.
pub type Solution = BTreeMap<Function, BTreeMap<i64, Coefficient>>;

/// One order of one function, as a sequence in n.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Coefficient {
    /// It has this closed form.
    Closed(Sequence),
    /// It has none, or none was found. It comes with a recurrence if one is known.
    Open(Obstruction, Option<Implicit>),
}

/// Why a coefficient has no closed form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Obstruction {
    /// Proved impossible: this factor of its recurrence has no hypergeometric solution.
    Proved(Recurrence),
    /// Not decided, for this reason.
    Undecided(String),
}

/// A sequence that is given by `left` y = `right` from `from` on, and by its values below.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Implicit {
    /// The operator, whose leading coefficient has no root from `from` on.
    pub left: Recurrence,
    /// The right side.
    pub right: Expr,
    /// The first index that the recurrence determines.
    pub from: i64,
    /// The values from the lowest index to below `from`.
    pub values: BTreeMap<i64, Constant>,
}

/// The reason for which the solver leaves a coefficient to the proof, which solves on residue classes.
pub(crate) const READS_INTERLACING: &str = "it reads a coefficient that may be an interlacing";

/// Coefficients that are proved.
#[derive(Clone, Default)]
pub struct Proved {
    /// All but the interlacings.
    pub solution: Solution,
    /// By function and order. Each has two pieces or more.
    pub interlacings: BTreeMap<(Function, i64), Interlacing>,
}

impl Proved {
    /// Whether some coefficient has no closed form, or none was found.
    pub fn is_open(&self) -> bool {
        self.solution.values().flatten().any(|(_, it)| matches!(it, Coefficient::Open(..)))
    }
}
