//! Values as people have them: polynomials in constants, `O[ep]^k`, `SeriesData`, Gamma functions.

mod expander;
pub(crate) mod field;
mod opaque;
mod parameters;

pub use expander::Expander;
pub use parameters::parameters;

use crate::convert::Scope;
use crate::syntax::{Fault, Node};
use sumflow_constants::Series;
use sumflow_sums::Constant;

/// An exact value. Symbols that the scope does not define are named constants.
pub fn constant(node: &Node, scope: &Scope) -> Result<Constant, Fault> {
    match Expander::new(scope, 1).series(node)? {
        Series { value, precision: None } => Ok(scope.field.constant(value)),
        _ => Err(node
            .fault("only an exact value is implemented here, and no series in the regulator")
            .unsupported()),
    }
}

#[cfg(test)]
mod tests;
