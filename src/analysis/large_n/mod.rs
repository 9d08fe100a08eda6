//! Expansions at large n.

use sumflow_algebra::{Approximation, Undecided};
use sumflow_sums::{Constant, Expr};

/// What a sequence does at infinity.
#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    /// It tends to this.
    Finite(Constant),
    /// It provably grows or oscillates, for generic values of the parameters.
    Divergent,
}

/// Gives the number that a constant's name stands for to so many bits, and nothing for a symbol.
pub type Named = fn(&str, i64) -> Option<Approximation>;

/// The limit at infinity.
pub fn limit(_: &Expr, _: Named) -> Result<Limit, Undecided> {
    Err(Undecided("limits at infinity are not implemented yet".into()))
}
