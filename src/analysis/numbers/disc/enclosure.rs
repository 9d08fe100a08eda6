//! Exact numbers as balls. A constant in the equations is a parameter of their field.

use sumflow_algebra::{Approximation as Ball, Fraction, Undecided, Var};
use sumflow_constants::InField;

/// Marks a parameter of the field among the names of constants.
pub(crate) const PARAMETER: char = '#';

/// Gives a named constant to so many bits, if it has a value.
pub type Named<'a> = &'a dyn Fn(&str, i64) -> Option<Ball>;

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
