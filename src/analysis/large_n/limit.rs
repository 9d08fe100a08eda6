//! The limit of an expression at infinity.

use super::expansion::{Order, expand};
use super::growth::Scale;
use super::nonzero::{Named, is_nonzero};
use sumflow_algebra::Undecided;
use sumflow_sums::{Constant, Expr};

/// What a sequence does at infinity.
#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    /// It tends to this.
    Finite(Constant),
    /// It provably grows or oscillates, for generic values of the parameters.
    Divergent,
}

/// The limit at infinity.
pub fn limit(expr: &Expr, named: Named) -> Result<Limit, Undecided> {
    let size = |scale: &Scale| {
        let unknown = || Undecided("the size of the base of a power is not known".into());
        scale.compare(&Scale::one()).ok_or_else(unknown)
    };
    // Such a power may be large even if the expansion shows nothing of it.
    expr.0.keys().try_for_each(|term| size(&Scale::of(&term.product)).map(drop))?;
    let mut terms = expand(expr, 0, named)?.terms;
    let (value, mut is_doubtful) = (terms.remove(&Order::one()).unwrap_or_default(), false);
    for (order, constant) in &terms {
        if size(&order.scale)?.is_ge() {
            if is_nonzero(constant, named) {
                return Ok(Limit::Divergent);
            }
            is_doubtful = true;
        }
    }
    match is_doubtful {
        true => Err(Undecided("the coefficient of a divergent term cannot be told from 0".into())),
        false => Ok(Limit::Finite(value)),
    }
}
