//! Values at integers, by adding up. Nothing here is shared with telescoping, so it can check that.

mod atoms;
mod evaluator;

pub(crate) use atoms::Exact;
pub(crate) use evaluator::{Direct, pole_at};
