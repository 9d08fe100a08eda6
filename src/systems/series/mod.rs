//! The exact power series of a system, by linear algebra alone.
//!
//! It tells which values are free, supplies every scalar recurrence with as many initial values
//! as it wants, and starts the induction that proves the closed forms.

mod basis;
pub(crate) mod boundary;
mod continuation;
pub(crate) mod expansion;
mod general;
pub(crate) mod head;
mod local;
pub(crate) mod matching;
mod needs;
pub(crate) mod recursion;
pub(crate) mod system;

pub use basis::General;
pub use boundary::{Boundary, Verdict};
pub use expansion::Series;
pub use general::{Family, Free};
pub use local::{Branch, Local};
pub use system::{Obstacle, System};
