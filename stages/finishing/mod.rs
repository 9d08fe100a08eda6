//! The stages that take a closed form further: to large n, complex n, and back to x.

mod answers;
mod expressions;
mod inverse_mellin;
mod questions;

pub use answers::{Answers, failure};
pub use expressions::Expressions;

use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry
        .with::<expressions::ReadExpressions>()
        .with::<inverse_mellin::InverseMellin>()
        .with::<questions::Simplify>()
        .with::<questions::Asymptotic>()
        .with::<questions::Eval>()
        .with::<answers::WriteAnswers>()
}
