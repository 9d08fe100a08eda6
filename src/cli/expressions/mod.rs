//! The commands that take one expression.

mod answering;
pub mod asymptotic;
pub mod eval;
pub mod expression;
pub mod inverse_mellin;
pub mod simplify;
