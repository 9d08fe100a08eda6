//! The commands that take one expression.

pub mod eval;
pub mod expression;
pub mod simplify;
