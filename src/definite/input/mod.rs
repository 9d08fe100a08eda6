//! What is to be summed or integrated, and why that can stop.

mod failure;
mod tree;
mod variables;

pub use failure::{Failure, Place};
pub(crate) use failure::{Outcome, Stop, beyond};
pub use tree::{Ending, Level, Range, Sum, Tree};
pub use variables::slot;
pub(crate) use variables::{Bindings, offset_and_rest, sign};
