//! The stages that take a closed form further: to large n, complex n, and back to x.

mod answers;
mod expressions;

pub use answers::{Answers, failure};
pub use expressions::Expressions;

use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry.with::<expressions::ReadExpressions>().with::<answers::WriteAnswers>()
}
