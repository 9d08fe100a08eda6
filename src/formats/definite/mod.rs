//! Trees to definite sums and integrals.

mod calls;
mod compile;
mod simplify;

pub(crate) use compile::{
    Compiled, compile, deep_enough, first_terms, instead_of, is_marked, power_series,
};
pub use simplify::{Simplified, simplify};
