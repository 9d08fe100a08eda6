//! Values as people have them: polynomials in constants, `O[ep]^k`, `SeriesData`, Gamma functions.

mod constants;
mod expander;
mod functions;
mod opaque;
mod parameters;
pub(crate) mod series;

pub(crate) use constants::with_normal_constants;
pub use constants::{is_builtin, normal};
pub use expander::Expander;
pub use parameters::parameters;
pub use series::{Series, valuation};

use crate::convert::Scope;
use crate::syntax::{Fault, Node};
use sumflow_sums::Constant;

/// An exact value. Symbols that the scope does not define are named constants.
pub fn constant(node: &Node, scope: &Scope) -> Result<Constant, Fault> {
    match Expander::new(scope, 1).series(node)? {
        Series { value, precision: None } => Ok(value),
        _ => Err(node
            .fault("only an exact value is implemented here, and no series in the regulator")
            .unsupported()),
    }
}

#[cfg(test)]
mod tests;
