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
pub use start::{Short, Started};
pub use table::{Entry, Table, Values};
pub(crate) use transport::number;
pub use transport::{Named, Solution, Start};

use std::collections::BTreeMap;
use sumflow_algebra::{Approximation as Ball, Fraction, Undecided, Var};
use sumflow_constants::InField;

/// Marks a parameter of the field among the names of constants.
pub(crate) const PARAMETER: char = '#';

/// A function's value, by the power of the regulator. An absent one is exactly 0, or not asked for.
pub(crate) type Orders = BTreeMap<i64, Ball>;

/// A number; an error if it has a parameter that is no [constant](with_field).
pub(crate) fn enclosed(number: &Fraction, bits: i64, named: Named) -> Result<Ball, Undecided> {
    let value = |var: Var| {
        Ball::of(&Fraction::var(var), bits).or_else(|| named(&format!("{PARAMETER}{var}"), bits))
    };
    let sum = |poly: Fraction| {
        poly.terms().into_iter().try_fold(Ball::integer(0, bits), |sum, (c, powers)| {
            let times = |term: Ball, (var, power)| Some(term.times(&value(var)?.pow(power as i64)));
            Some(sum.plus(&powers.into_iter().try_fold(Ball::of(&c.into(), bits)?, times)?))
        })
    };
    let found = Ball::of(number, bits)
        .or_else(|| Some(sum(number.numerator())?.over(&sum(number.denominator())?)));
    found.ok_or_else(|| Undecided("a free parameter has no value".into()))
}

/// Gives values to the constants that stand in the equations too, where they are parameters.
pub fn with_field(field: &InField, named: Named) -> impl Fn(&str, i64) -> Option<Ball> {
    move |name, bits| match name.strip_prefix(PARAMETER) {
        Some(var) => named(field.0.iter().find(|(_, own)| own.to_string() == var)?.0, bits),
        None => named(name, bits),
    }
}

/// Adds the product of two series, up to an order.
pub(crate) fn add_product(sum: &mut Orders, left: &Orders, right: &Orders, highest: i64) {
    for (own, factor) in left {
        for (order, value) in right.range(..=highest - own) {
            let term = factor.times(value);
            sum.entry(own + order).and_modify(|it| *it = it.plus(&term)).or_insert(term);
        }
    }
}
