//! The exact power series of a system, by linear algebra alone.
//!
//! It tells which values are free, supplies every scalar recurrence with as many initial values
//! as it wants, and checks the closed forms.

mod boundary;
mod continuation;
mod expansion;
mod general;
mod head;
mod influence;
mod local;
mod matching;
mod needs;
mod recursion;
mod system;

pub use boundary::{Boundary, Verdict};
pub use expansion::Series;
pub use general::{Family, Free};
pub use local::{Branch, Local};
pub use system::System;

use std::collections::BTreeSet;
use sumflow_algebra::{Undecided, Var};
use sumflow_problem::Known;
use sumflow_sums::shift_class::representative;

/// Why a problem has no series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The equations leave a whole function undetermined.
    Malformed(String),
    /// A limit was reached.
    Undecided(Undecided),
}

impl From<Undecided> for Obstacle {
    fn from(undecided: Undecided) -> Self {
        Obstacle::Undecided(undecided)
    }
}

/// How many coefficients may come before a recurrence takes over. Real systems need a dozen.
const MAX_FIRST_VALUES: i64 = 2000;

/// Refuses a recurrence that takes over too late.
pub(crate) fn check_reach(start: i64, end: i64) -> Result<(), Undecided> {
    match end - start > MAX_FIRST_VALUES {
        true => Err(Undecided(format!(
            "a recurrence takes over only at n = {end}, more than {MAX_FIRST_VALUES} after the start"
        ))),
        false => Ok(()),
    }
}

/// Refuses a pole far from its class's home: summing 1/(n + s) writes out s terms.
fn check_poles(known: &Known) -> Result<(), Undecided> {
    let denominators: BTreeSet<_> =
        known.coefficient.value.0.iter().map(|(_, c)| c.denominator()).collect();
    let factors = denominators.iter().flat_map(|denominator| denominator.split(Var::N).0.factor());
    match factors.map(|(factor, _)| representative(&factor).1.abs()).max() {
        Some(shift) if shift > MAX_FIRST_VALUES => Err(Undecided(format!(
            "a denominator in {} is shifted by {shift}, more than {MAX_FIRST_VALUES}",
            known.name
        ))),
        _ => Ok(()),
    }
}
