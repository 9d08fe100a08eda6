//! Values as people have them: polynomials in constants, `O[ep]^k`, `SeriesData`, Gamma functions.

mod expander;
pub(crate) mod field;
mod limits;
mod opaque;
mod parameters;
mod spellings;

pub use expander::Expander;
pub(crate) use limits::{limit, polylogarithm_in_sums};
pub(crate) use parameters::beside;
pub use parameters::parameters;
pub(crate) use spellings::relate_spellings;

use crate::convert::Scope;
use crate::syntax::{Fault, Node};
use sumflow_sums::Constant;

/// An exact value. Symbols that the scope does not define are named constants.
pub fn constant(node: &Node, scope: &Scope) -> Result<Constant, Fault> {
    Expander::new(scope, 1).constant(node)
}

#[cfg(test)]
mod tests;
