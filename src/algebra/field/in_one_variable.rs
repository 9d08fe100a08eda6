//! A fraction as a function of one of its variables.

use super::components::Components;
use super::fraction::{Fraction, Repr};
use crate::flint::quotient::{Domain, Quotient};
use crate::flint::{MPoly, ZPoly};
use crate::{Poly, Var};

impl Fraction {
    /// The partial derivative.
    pub fn derivative(&self, var: Var) -> Fraction {
        match &self.0 {
            _ if !self.depends_on(var) => Fraction::zero(),
            Repr::Univariate(_, value) => {
                Self::univariate(var, value.derivative(ZPoly::derivative))
            }
            _ => Self::multivariate(self.general().derivative(|poly| poly.derivative(var))),
        }
    }

    /// Replaces `var` by `var + by`.
    pub fn shift(&self, var: Var, by: i64) -> Fraction {
        match &self.0 {
            _ if by == 0 || !self.depends_on(var) => self.clone(),
            Repr::Univariate(_, value) => Self::univariate(var, value.map(|poly| poly.shift(by))),
            _ => Self::multivariate(
                self.general().map(|poly| poly.map_components(var, |part| part.shift(by))),
            ),
        }
    }

    /// Exchanges two indeterminates, neither of which is a generator.
    pub fn swapped(&self, a: Var, b: Var) -> Fraction {
        let swap = |poly: &MPoly| {
            MPoly::from_terms(poly.terms().map(|(coefficient, mut exponents)| {
                exponents.swap(a.index(), b.index());
                (coefficient.clone(), exponents)
            }))
        };
        match &self.0 {
            _ if !self.depends_on(a) && !self.depends_on(b) => self.clone(),
            Repr::Univariate(var, value) => {
                Fraction(Repr::Univariate(if *var == a { b } else { a }, value.clone()))
            }
            _ => {
                let q = self.general();
                Self::multivariate(Quotient::coprime(swap(&q.numerator), swap(&q.denominator)))
            }
        }
    }

    /// Replaces `var` by `value`; `None` at a pole.
    pub fn substitute(&self, var: Var, value: &Fraction) -> Option<Fraction> {
        match (&self.0, &value.0) {
            _ if !self.depends_on(var) => Some(self.clone()),
            (Repr::Univariate(_, q), Repr::Rational(point)) => Some(
                (q.denominator.evaluate(point).inverse()? * q.numerator.evaluate(point)).into(),
            ),
            (_, Repr::Rational(point)) if point.denominator().is_one() => {
                let at = |part: &ZPoly| ZPoly::constant(part.evaluate(point).numerator());
                let q = self.general();
                let [numerator, denominator] =
                    [&q.numerator, &q.denominator].map(|poly| poly.map_components(var, at));
                (!denominator.is_zero())
                    .then(|| Self::multivariate(Quotient::new(numerator, denominator)))
            }
            _ => {
                let (numerator, denominator) = self.split(var);
                Some(denominator.evaluate(value).inverse()? * numerator.evaluate(value))
            }
        }
    }

    /// Replaces several indeterminates at once; `None` at a pole.
    pub fn substitute_all(&self, images: &[(Var, &Fraction)]) -> Option<Fraction> {
        fn polynomial(value: &Fraction, images: &[(Var, &Fraction)]) -> Fraction {
            let Some(at) = images.iter().position(|(var, _)| value.depends_on(*var)) else {
                return value.clone();
            };
            let (var, image) = images[at];
            let coefficients = value.split(var).0.coefficients();
            coefficients.iter().rev().fold(Fraction::zero(), |sum, coefficient| {
                sum * image + polynomial(coefficient, &images[at + 1..])
            })
        }
        Some(
            polynomial(&self.denominator(), images).inverse()?
                * polynomial(&self.numerator(), images),
        )
    }

    /// The value at an integer; `None` at a pole.
    pub fn at(&self, var: Var, point: i64) -> Option<Fraction> {
        self.substitute(var, &point.into())
    }

    /// The numerator and the denominator as polynomials in `var`.
    pub fn split(&self, var: Var) -> (Poly, Poly) {
        let over_numbers =
            self.variables().all(|v| v == var || v.is_generator()) && !var.is_generator();
        let dense = |poly: &MPoly| {
            if over_numbers {
                return Components::new(poly, &1.into(), var).into();
            }
            let coefficient = |power| Self::polynomial(poly.coefficient(var, power as u64));
            Poly::new((0..=poly.degree(var)).map(coefficient).collect())
        };
        match &self.0 {
            _ if !self.depends_on(var) => {
                (Poly::constant(self.numerator()), Poly::constant(self.denominator()))
            }
            Repr::Univariate(_, q) => (Poly::from(&q.numerator), Poly::from(&q.denominator)),
            _ => {
                let q = self.general();
                (dense(&q.numerator), dense(&q.denominator))
            }
        }
    }

    /// The same as a polynomial in `var`, unless the denominator holds `var`.
    pub fn to_poly(&self, var: Var) -> Option<Poly> {
        if !self.depends_on(var) {
            return Some(Poly::constant(self.clone()));
        }
        let (numerator, denominator) = self.split(var);
        (denominator.degree() == 0).then(|| numerator.scale(&denominator.leading().pow(-1)))
    }

    /// The degree in `var` of the numerator less that of the denominator; `None` for 0.
    pub fn degree(&self, var: Var) -> Option<i64> {
        let length = |poly: &ZPoly| poly.coefficients().len() as i64;
        (!self.is_zero()).then(|| match &self.0 {
            _ if !self.depends_on(var) => 0,
            Repr::Univariate(_, q) => length(&q.numerator) - length(&q.denominator),
            _ => self.general().numerator.degree(var) - self.general().denominator.degree(var),
        })
    }

    /// The order of vanishing at `var` = 0, negative at a pole; `None` for 0.
    pub fn valuation(&self, var: Var) -> Option<i64> {
        let dense = |poly: &ZPoly| poly.coefficients().iter().take_while(|c| c.is_zero()).count();
        let sparse = |poly: &MPoly| poly.terms().map(|(_, e)| e[var.index()]).min().unwrap_or(0);
        (!self.is_zero()).then(|| match &self.0 {
            _ if !self.depends_on(var) => 0,
            Repr::Univariate(_, q) => dense(&q.numerator) as i64 - dense(&q.denominator) as i64,
            _ => {
                sparse(&self.general().numerator) as i64
                    - sparse(&self.general().denominator) as i64
            }
        })
    }
}
