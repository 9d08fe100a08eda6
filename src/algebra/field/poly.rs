//! Polynomials in one unnamed variable, for division and partial fractions.

use super::components::Components;
use crate::flint::quotient::{Domain, Quotient};
use crate::flint::{QPoly, ZPoly};
use crate::{Fraction, Var};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial with [`Fraction`] coefficients. Over the rationals, FLINT does the work.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Vec<Fraction>", into = "Vec<Fraction>")]
pub struct Poly(Repr);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Repr {
    Rational(QPoly),
    /// All coefficients are numbers, and some are not rational.
    Algebraic(Components),
    /// No leading zero, and some coefficient is no number.
    Dense(Vec<Fraction>),
}

impl Poly {
    /// The polynomial with these coefficients, from the constant up.
    pub fn new(mut coefficients: Vec<Fraction>) -> Poly {
        while coefficients.last().is_some_and(Fraction::is_zero) {
            coefficients.pop();
        }
        match coefficients.iter().map(Fraction::as_rational).collect::<Option<Vec<_>>>() {
            Some(rationals) => QPoly::new(&rationals).into(),
            None => Components::of_coefficients(&coefficients)
                .map_or_else(move || Poly(Repr::Dense(coefficients)), Poly::from),
        }
    }

    /// The polynomial 0.
    pub fn zero() -> Poly {
        QPoly::default().into()
    }

    /// The polynomial 1.
    pub fn one() -> Poly {
        Poly::constant(Fraction::one())
    }

    /// A constant polynomial.
    pub fn constant(value: Fraction) -> Poly {
        Poly::new(vec![value])
    }

    /// The variable plus `offset`.
    pub fn linear(offset: Fraction) -> Poly {
        Poly::new(vec![offset, Fraction::one()])
    }

    pub(crate) fn as_rational(&self) -> Option<&QPoly> {
        match &self.0 {
            Repr::Rational(poly) => Some(poly),
            _ => None,
        }
    }

    fn components(&self) -> Option<Components> {
        match &self.0 {
            Repr::Rational(poly) => Some(poly.clone().into()),
            Repr::Algebraic(components) => Some(components.clone()),
            Repr::Dense(_) => None,
        }
    }

    /// Applies a map that is linear over the rationals, if all coefficients are numbers.
    pub(super) fn map_linear(&self, map: impl Fn(&QPoly) -> QPoly) -> Option<Poly> {
        match &self.0 {
            Repr::Rational(poly) => Some(map(poly).into()),
            Repr::Algebraic(components) => Some(components.map(map).into()),
            Repr::Dense(_) => None,
        }
    }

    /// Whether every coefficient is a rational number.
    pub fn is_rational(&self) -> bool {
        self.as_rational().is_some()
    }

    /// Whether a coefficient holds an algebraic number.
    pub fn is_algebraic(&self) -> bool {
        match &self.0 {
            Repr::Dense(coefficients) => coefficients.iter().any(Fraction::is_algebraic),
            other => matches!(other, Repr::Algebraic(_)),
        }
    }

    fn length(&self) -> usize {
        match &self.0 {
            Repr::Rational(poly) => poly.numerators().len(),
            Repr::Algebraic(all) => {
                all.parts().map(|part| part.numerators().len()).max().unwrap_or(0)
            }
            Repr::Dense(coefficients) => coefficients.len(),
        }
    }

    /// The degree; -1 for 0.
    pub fn degree(&self) -> i64 {
        self.length() as i64 - 1
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.length() == 0
    }

    /// The lowest power that occurs; `None` for 0.
    pub fn valuation(&self) -> Option<i64> {
        let first = |poly: &QPoly| poly.numerators().iter().position(|c| !c.is_zero());
        let position = match &self.0 {
            Repr::Rational(poly) => first(poly),
            Repr::Algebraic(components) => components.parts().filter_map(first).min(),
            Repr::Dense(coefficients) => coefficients.iter().position(|c| !c.is_zero()),
        };
        position.map(|power| power as i64)
    }

    /// The coefficient of any power, 0 outside the polynomial.
    pub fn coefficient(&self, power: i64) -> Fraction {
        match &self.0 {
            _ if power < 0 || power > self.degree() => Fraction::zero(),
            Repr::Rational(poly) => poly.coefficient(power as usize).into(),
            Repr::Algebraic(components) => {
                components.number(|part| part.coefficient(power as usize))
            }
            Repr::Dense(coefficients) => coefficients[power as usize].clone(),
        }
    }

    /// The coefficients, from the constant up.
    pub fn coefficients(&self) -> Vec<Fraction> {
        (0..=self.degree()).map(|power| self.coefficient(power)).collect()
    }

    /// The leading coefficient; 0 for 0.
    pub fn leading(&self) -> Fraction {
        self.coefficient(self.degree())
    }

    /// This divided by its leading coefficient; 0 for 0.
    pub fn monic(&self) -> Poly {
        self.scale(&self.leading().inverse().unwrap_or_default())
    }

    /// The product with a constant.
    pub fn scale(&self, by: &Fraction) -> Poly {
        let by_rational = by.as_rational().and_then(|by| self.map_linear(|poly| poly.scale(by)));
        by_rational.unwrap_or_else(|| self * Poly::constant(by.clone()))
    }

    /// A power, at least the 0th.
    pub fn pow(&self, power: i64) -> Poly {
        match power {
            ..=0 => Poly::one(),
            1 => self.clone(),
            _ if power % 2 == 0 => (self * self).pow(power / 2),
            _ => self * self.pow(power - 1),
        }
    }

    /// The product with a power of the variable. A negative power drops the terms below it.
    pub fn times_power(&self, power: i64) -> Poly {
        self.map_linear(|poly| poly.times_power(power)).unwrap_or_else(|| {
            Poly::new((0..=self.degree() + power).map(|i| self.coefficient(i - power)).collect())
        })
    }

    /// The terms below the power `length`.
    pub fn truncate(&self, length: i64) -> Poly {
        let length = length.clamp(0, self.length() as i64) as usize;
        self.map_linear(|poly| poly.truncate(length))
            .unwrap_or_else(|| Poly::new(self.coefficients()[..length].to_vec()))
    }

    /// The terms of the product below the power `length`.
    pub fn mul_low(&self, other: &Poly, length: i64) -> Poly {
        let length = length.min(self.degree() + other.degree() + 1).max(0) as usize;
        if let (Some(a), Some(b)) = (self.as_rational(), other.as_rational()) {
            return a.mul_low(b, length).into();
        }
        if let Some((a, b)) = self.components().zip(other.components()) {
            return a.times(&b, |a, b| a.mul_low(b, length)).into();
        }
        let (mut product, others) = (vec![Fraction::zero(); length], other.coefficients());
        for (i, a) in self.coefficients().iter().enumerate().take(length) {
            for (slot, b) in product[i..].iter_mut().zip(&others) {
                *slot += a * b;
            }
        }
        Poly::new(product)
    }

    /// The derivative.
    pub fn derivative(&self) -> Poly {
        Poly::new((1..=self.degree()).map(|i| self.coefficient(i) * Fraction::from(i)).collect())
    }

    /// Adds an integer to the variable.
    pub fn shift(&self, by: i64) -> Poly {
        self.map_linear(|poly| poly.shift(by)).unwrap_or_else(|| self.translate(&by.into()))
    }

    /// Adds any constant to the variable.
    pub fn translate(&self, by: &Fraction) -> Poly {
        let mut coefficients = self.coefficients();
        for done in 1..coefficients.len() {
            for i in (done..coefficients.len()).rev() {
                let carry = &coefficients[i] * by;
                coefficients[i - 1] += carry;
            }
        }
        Poly::new(coefficients)
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &Fraction) -> Fraction {
        match (&self.0, point.as_rational()) {
            (Repr::Rational(poly), Some(point)) => poly.evaluate(point).into(),
            (Repr::Algebraic(components), Some(point)) => {
                components.number(|part| part.evaluate(point))
            }
            _ => self.coefficients().iter().rev().fold(Fraction::zero(), |sum, c| sum * point + c),
        }
    }

    /// This as a polynomial in `var`.
    pub fn to_fraction(&self, var: Var) -> Fraction {
        match &self.0 {
            Repr::Rational(poly) if !var.is_generator() => {
                let denominator = ZPoly::constant(poly.denominator());
                Fraction::univariate(var, Quotient::coprime(poly.numerator(), denominator))
            }
            Repr::Algebraic(components) if !var.is_generator() => components.to_fraction(var),
            _ => self.evaluate(&Fraction::var(var)),
        }
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => (a + b).into(),
            _ => match self.components().zip(other.components()) {
                Some((a, b)) => a.plus(b).into(),
                None => {
                    let powers = 0..=self.degree().max(other.degree());
                    Poly::new(powers.map(|i| self.coefficient(i) + other.coefficient(i)).collect())
                }
            },
        }
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => (a - b).into(),
            _ => Add::add(self, &-other),
        }
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => (a * b).into(),
            _ => self.mul_low(other, i64::MAX),
        }
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.scale(&(-1).into())
    }
}

ring_operators!(Poly);

impl Default for Poly {
    fn default() -> Self {
        Poly::zero()
    }
}

impl std::iter::Product for Poly {
    fn product<I: Iterator<Item = Poly>>(factors: I) -> Poly {
        factors.fold(Poly::one(), |product, factor| product * factor)
    }
}

impl From<&ZPoly> for Poly {
    fn from(poly: &ZPoly) -> Self {
        QPoly::quotient(poly, &1.into()).into()
    }
}

impl From<QPoly> for Poly {
    fn from(poly: QPoly) -> Self {
        Poly(Repr::Rational(poly))
    }
}

impl From<Components> for Poly {
    fn from(components: Components) -> Self {
        Poly(components.into_rational().map_or_else(Repr::Algebraic, Repr::Rational))
    }
}

impl From<Vec<Fraction>> for Poly {
    fn from(coefficients: Vec<Fraction>) -> Self {
        Poly::new(coefficients)
    }
}

impl From<Poly> for Vec<Fraction> {
    fn from(poly: Poly) -> Self {
        poly.coefficients()
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_fraction(Var::X))
    }
}
