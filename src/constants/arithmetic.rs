//! Arithmetic that estimates a result's size first, so that a short input cannot fill the memory.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_diagnostic::{Fault, Span, limits};

/// Operands whose sizes in words multiply to less than this need no estimate.
const SMALL: usize = 1 << 20;

/// What bounds the size of a polynomial.
struct Shape {
    terms: f64,
    bits: f64,
    degrees: BTreeMap<Var, f64>,
}

impl Shape {
    fn of(polynomial: &Fraction) -> Self {
        let terms = polynomial.terms();
        let mut degrees = BTreeMap::new();
        for &(var, power) in
            terms.iter().flat_map(|(_, powers)| powers).filter(|(var, _)| !var.is_generator())
        {
            let degree: &mut f64 = degrees.entry(var).or_default();
            *degree = degree.max(power as f64);
        }
        let bits = terms.iter().map(|(coefficient, _)| coefficient.bits()).max().unwrap_or(0);
        Self { terms: terms.len() as f64, bits: bits as f64, degrees }
    }

    /// The shapes of the numerator and the denominator.
    fn both(value: &Fraction) -> [Self; 2] {
        [Self::of(value), Self::of(&value.denominator())]
    }

    fn times(&self, other: &Self) -> Self {
        let mut degrees = self.degrees.clone();
        for (var, degree) in &other.degrees {
            *degrees.entry(*var).or_default() += degree;
        }
        Self { terms: self.terms * other.terms, bits: self.bits + other.bits, degrees }
    }

    fn power(&self, power: f64) -> Self {
        // The number of multisets of `power` terms.
        let terms = (1..self.terms as u64).map(|i| 1.0 + power / i as f64).product();
        let degrees = self.degrees.iter().map(|(var, degree)| (*var, degree * power)).collect();
        Self { terms, bits: power * (self.bits + self.terms.max(1.0).log2()), degrees }
    }

    fn check(&self, place: Span) -> Result<(), Fault> {
        let dense: f64 = self.degrees.values().map(|degree| degree + 1.0).product();
        let terms = if self.degrees.len() > 1 { self.terms.min(dense) } else { dense };
        if self.degrees.values().any(|&degree| degree > limits::DEGREE as f64) {
            Err(place.fault(format!("the degree of this is above the limit of {}", limits::DEGREE)))
        } else if terms * (16.0 + self.bits / 8.0) > limits::EXPANDED_BYTES as f64 {
            let limit = limits::EXPANDED_BYTES >> 20;
            Err(place.fault(format!(
                "multiplied out, this could be larger than the limit of {limit} MiB"
            )))
        } else {
            Ok(())
        }
    }
}

fn is_small(a: &Fraction, b: &Fraction) -> bool {
    a.size().saturating_mul(b.size()) < SMALL
}

fn times(a: &Fraction, b: &Fraction, place: Span) -> Result<Fraction, Fault> {
    if !is_small(a, b) {
        Shape::both(a)
            .iter()
            .zip(&Shape::both(b))
            .try_for_each(|(a, b)| a.times(b).check(place))?;
    }
    Ok(a * b)
}

fn plus(a: &Fraction, b: &Fraction, place: Span) -> Result<Fraction, Fault> {
    if !is_small(a, b) && a.denominator() != b.denominator() {
        let ([p, q], [r, s]) = (Shape::both(a), Shape::both(b));
        [p.times(&s), r.times(&q), q.times(&s)].iter().try_for_each(|shape| shape.check(place))?;
    }
    Ok(a + b)
}

/// Combines neighbours round by round, so that a long sum costs n log n and not n^2.
fn balanced(
    mut values: Vec<Fraction>,
    combine: impl Fn(&Fraction, &Fraction) -> Result<Fraction, Fault>,
) -> Result<Option<Fraction>, Fault> {
    while values.len() > 1 {
        let pairs = values.len() / 2;
        for pair in 0..pairs {
            values[pair] = combine(&values[2 * pair], &values[2 * pair + 1])?;
        }
        values.drain(pairs..2 * pairs);
    }
    Ok(values.pop())
}

/// The sum, or a fault at `place` if it is past the limits.
pub fn sum(terms: Vec<Fraction>, place: Span) -> Result<Fraction, Fault> {
    Ok(balanced(terms, |a, b| plus(a, b, place))?.unwrap_or_default())
}

/// The product, or a fault at `place` if it is past the limits.
pub fn product(factors: Vec<Fraction>, place: Span) -> Result<Fraction, Fault> {
    Ok(balanced(factors, |a, b| times(a, b, place))?.unwrap_or_else(Fraction::one))
}

/// `base^exponent` for a rational exponent, or a fault at `place`.
pub fn power(base: &Fraction, exponent: &Fraction, place: Span) -> Result<Fraction, Fault> {
    let Some(rational) = exponent.as_rational() else {
        return Err(place
            .fault("a rational function is needed here, but this exponent is no number")
            .unsupported());
    };
    if base.is_zero() && (rational.is_negative() || rational.is_zero()) {
        return Err(place.fault(if rational.is_zero() {
            "0^0 is not defined"
        } else {
            "division by zero"
        }));
    }
    if !rational.denominator().is_one() {
        let root = crate::radical::root(base, rational.denominator(), place)?;
        return power(&root, &exponent.numerator(), place);
    }
    if let Some(-1..=1) = base.to_i64() {
        let odd = rational.numerator().residue(2) == 1;
        return Ok(if odd { base.clone() } else { base * base });
    }
    let size = exponent.to_i64().map_or(f64::INFINITY, |power| (power as f64).abs());
    match base.as_rational() {
        _ if size <= 1.0 => {}
        Some(number) => {
            let bits = number.numerator().bits().max(number.denominator().bits());
            if size * bits as f64 > limits::POWER_BITS as f64 {
                return Err(place.fault(format!(
                    "this power is larger than the limit of {} bits",
                    limits::POWER_BITS
                )));
            }
        }
        None if size > limits::DEGREE as f64 => {
            return Err(
                place.fault(format!("this exponent is above the limit of {}", limits::DEGREE))
            );
        }
        None => Shape::both(base).iter().try_for_each(|shape| shape.power(size).check(place))?,
    }
    Ok(base.pow(exponent.to_i64().unwrap_or(1)))
}
