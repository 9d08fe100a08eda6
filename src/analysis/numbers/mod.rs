//! The values of a solution at any point, with rigorous error bounds.
//!
//! The system is expanded in the regulator first. The exact series leaves x = 0 (`origin`), and
//! Taylor series carry the values on (`disc`) along a `path`. At a singular point, the solutions
//! of the adjoint system give the terms of the expansion (`arrival`). No closed form is needed.

mod arrival;
mod decimals;
mod disc;
mod origin;
mod path;
mod start;
mod table;
mod transport;

pub(crate) use arrival::Arrival;
pub use disc::enclosure::{Named, with_field};
pub(crate) use disc::enclosure::{PARAMETER, enclosed};
pub use start::{Short, Started};
pub use table::{Entry, Table, Values};
pub(crate) use transport::number;
pub use transport::{Solution, Start};

use std::collections::BTreeMap;
use sumflow_algebra::Approximation as Ball;

/// A function's value, by the power of the regulator. An absent one is exactly 0, or not asked for.
pub(crate) type Orders = BTreeMap<i64, Ball>;

/// Adds the product of two series, up to an order.
pub(crate) fn add_product(sum: &mut Orders, left: &Orders, right: &Orders, highest: i64) {
    for (own, factor) in left {
        for (order, value) in right.range(..=highest - own) {
            let term = factor.times(value);
            sum.entry(own + order).and_modify(|it| *it = it.plus(&term)).or_insert(term);
        }
    }
}
