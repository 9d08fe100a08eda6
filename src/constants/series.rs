//! Arithmetic on series in the regulator whose coefficients hold constants. The error term is
//! rigorous: no power is kept that the operands do not fix.

use crate::arithmetic::product;
use crate::relations::normal;
use serde::{Deserialize, Serialize};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Laurent, Poly, Var};
use sumflow_diagnostic::{Fault, Span, limits};
use sumflow_sums::{Constant, Monomial};

/// A value that is rational in the regulator, and may end in `O[ep]^precision`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Truncated<T> {
    /// The value with its tail taken as 0.
    pub value: T,
    /// The first power of the regulator that is not known; `None` if the value is exact.
    pub precision: Option<i64>,
}

/// A value with its error term.
pub type Series = Truncated<Constant>;

/// Pairs of monomials in one product.
const MONOMIAL_PAIRS: usize = 2_000_000;

pub fn exact(value: Constant) -> Series {
    Series { value, precision: None }
}

pub fn rational(value: Fraction) -> Series {
    exact(Constant::term(Monomial::default(), value))
}

/// `O[ep]^precision`.
pub fn tail(precision: i64) -> Series {
    Series { value: Constant::default(), precision: Some(precision) }
}

/// The lowest power of the regulator that may occur; `None` for an exact 0.
pub fn valuation<K: Ord + Clone>(value: &Combination<K>, precision: Option<i64>) -> Option<i64> {
    value
        .iter()
        .filter_map(|(_, coefficient)| coefficient.valuation(Var::EP))
        .chain(precision)
        .min()
}

pub fn lowest(series: &Series) -> Option<i64> {
    valuation(&series.value, series.precision)
}

/// The powers below `precision`.
pub fn below(value: &Constant, precision: i64) -> Constant {
    value.map(|coefficient| {
        let lowest = coefficient.valuation(Var::EP).unwrap_or(precision);
        let powers = Laurent::expand(coefficient, (precision - lowest).max(1));
        let kept =
            Poly::new((lowest..precision).map_while(|power| powers.coefficient(power)).collect());
        kept.to_fraction(Var::EP) * Fraction::var(Var::EP).pow(lowest)
    })
}

fn truncated(value: Constant, precision: Option<i64>) -> Series {
    Series {
        value: precision.map(|precision| below(&value, precision)).unwrap_or(value),
        precision,
    }
}

pub fn scaled(series: &Series, by: &Fraction) -> Series {
    let precision =
        series.precision.zip(by.valuation(Var::EP)).map(|(precision, shift)| precision + shift);
    truncated(series.value.scaled(by), precision)
}

pub fn sum(terms: impl IntoIterator<Item = Series>) -> Series {
    let mut total = Series::default();
    for term in terms {
        total.value.extend(term.value);
        total.precision = total.precision.into_iter().chain(term.precision).min();
    }
    truncated(total.value, total.precision)
}

pub fn check_order(precision: i64, place: Span) -> Result<(), Fault> {
    match precision.abs() > limits::INDEX {
        true => {
            Err(place.fault(format!("the order of this is beyond the limit of {}", limits::INDEX)))
        }
        false => Ok(()),
    }
}

pub fn times(a: &Series, b: &Series, place: Span) -> Result<Series, Fault> {
    if a.value.iter().len().saturating_mul(b.value.iter().len()) > MONOMIAL_PAIRS {
        return Err(place.fault(format!(
            "multiplied out, this has more terms than the limit of {MONOMIAL_PAIRS}"
        )));
    }
    let error = |a: &Series, b: &Series| Some(a.precision? + lowest(b)?);
    let precision = error(a, b).into_iter().chain(error(b, a)).min();
    precision.map_or(Ok(()), |precision| check_order(precision, place))?;
    let mut value = Constant::default();
    for (left, p) in a.value.iter() {
        for (right, q) in b.value.iter() {
            let order = || p.valuation(Var::EP).unwrap_or(0) + q.valuation(Var::EP).unwrap_or(0);
            if precision.is_none_or(|precision| order() < precision) {
                let (factor, monomial) = normal(&left.times(right));
                if monomial.factors().any(|(_, power)| power.abs() > limits::DEGREE) {
                    return Err(place.fault(format!(
                        "the degree of this is above the limit of {}",
                        limits::DEGREE
                    )));
                }
                value.add_term(monomial, product(vec![p.clone(), q.clone(), factor], place)?);
            }
        }
    }
    Ok(truncated(value, precision))
}

/// A power from the 0th on.
pub fn power(base: &Series, exponent: i64, place: Span) -> Result<Series, Fault> {
    if exponent <= 1 {
        return Ok(if exponent == 1 { base.clone() } else { rational(Fraction::one()) });
    }
    let half = power(base, exponent / 2, place)?;
    let square = times(&half, &half, place)?;
    if exponent % 2 == 1 { times(&square, base, place) } else { Ok(square) }
}

/// The one term of a value that has one.
pub fn only_term(value: &Constant) -> Option<(&Monomial, &Fraction)> {
    value.iter().next().filter(|_| value.iter().len() == 1)
}

/// The value, if it is an exact rational function.
pub fn as_fraction(series: &Series) -> Option<Fraction> {
    let plain = series.precision.is_none() && series.value.keys().all(Monomial::is_one);
    plain.then(|| series.value.get(&Monomial::default()).cloned().unwrap_or_default())
}

/// 1/(coefficient monomial), for a coefficient other than 0.
pub fn reciprocal(monomial: &Monomial, coefficient: &Fraction) -> Series {
    let (factor, monomial) = normal(&monomial.pow(-1));
    exact(Constant::term(monomial, factor / coefficient))
}

/// Writes a series as a rational number plus a series that vanishes with the regulator.
pub fn split_constant_term(series: &Series) -> Option<(Fraction, Series)> {
    let head =
        as_fraction(&exact(below(&series.value, 1))).filter(|head| head.as_rational().is_some())?;
    let rest = sum([series.clone(), rational(-&head)]);
    lowest(&rest).is_none_or(|lowest| lowest > 0).then_some((head, rest))
}
