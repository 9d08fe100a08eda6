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

use sumflow_algebra::Undecided;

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
