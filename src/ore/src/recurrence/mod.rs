//! Decides whether a solution of a scalar recurrence is a nested sum over hypergeometric
//! products, and finds it: step 3 of both tactics.

mod ansatz;
mod factorization;
mod fit;
mod growth;
mod hypergeometric;
mod local_type;
mod multiple;
mod operator;
mod polynomial;
mod rational;
mod solver;
mod words;

pub use fit::fit;
pub use multiple::common_multiple;
pub use operator::{Recurrence, apply};
pub use solver::{Outcome, Solver};
