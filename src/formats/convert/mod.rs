//! Trees to what they stand for: rational functions, forms that are linear in integrals, and the
//! named expressions of a file.

mod arithmetic;
pub(crate) mod decimals;
pub mod definitions;
mod linear;
mod scope;

pub use arithmetic::{power, product, sum};
pub use linear::{Term, linear_terms};
pub use scope::{Scope, check_symbol, each_symbol};
pub(crate) use scope::{may_be_constant, may_be_parameter};

#[cfg(test)]
mod tests;
