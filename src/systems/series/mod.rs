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
pub use system::{Obstacle, System};
