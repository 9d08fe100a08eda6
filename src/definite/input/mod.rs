//! What is to be summed or integrated, and why that can stop.

mod failure;
mod tree;
mod variables;

pub use failure::{Failure, Place};
pub(crate) use failure::{Outcome, Stop, beyond};
pub(crate) use tree::Iterated;
pub use tree::{Ending, Level, Moment, Range, Sum, Tree};
pub use variables::slot;
pub(crate) use variables::{Bindings, offset_and_rest, sign};
