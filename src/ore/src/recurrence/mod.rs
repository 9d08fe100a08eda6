//! Decides whether a solution of a scalar recurrence is a nested sum over hypergeometric
//! products, and finds it: step 3 of both tactics.

mod factorization;
mod growth;
mod hypergeometric;
mod operator;
mod polynomial;
mod rational;
mod solver;
mod words;

pub use operator::{Recurrence, apply};
pub use solver::{Outcome, Solver};
