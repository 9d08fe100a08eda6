//! Decides whether a solution of a scalar recurrence is a nested sum over hypergeometric
//! products, and finds it: step 3 of both tactics.

mod factorization;
mod growth;
mod hypergeometric;
pub mod interlacing;
pub(crate) mod local_type;
mod operator;
mod orbit;
mod polynomial;
pub(crate) mod rational;
mod solver;
mod words;

pub use operator::{Recurrence, apply, common_multiple};
pub use solver::{Outcome, Solver};
