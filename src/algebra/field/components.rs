//! A polynomial over a number field, as one rational polynomial for each basis element.
//!
//! Whatever is linear over the rationals then runs in FLINT, component by component.

use super::tower;
use crate::flint::quotient::{Domain, Quotient};
use crate::flint::{Exponents, MPoly, QPoly};
use crate::{Fraction, Integer, Rational, Var};
use std::collections::BTreeMap;

/// By monomial in the generators. No component is 0.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Components(BTreeMap<Exponents, QPoly>);

const UNIT: Exponents = [0; Var::COUNT];

impl Components {
    /// Splits a polynomial in `var` and the generators, over an integer.
    pub(crate) fn new(poly: &MPoly, denominator: &Integer, var: Var) -> Components {
        let parts = poly.components(var).into_iter();
        Components(parts.map(|(key, part)| (key, QPoly::quotient(&part, denominator))).collect())
    }

    /// From the coefficients, if they are all numbers.
    pub(crate) fn of_coefficients(coefficients: &[Fraction]) -> Option<Components> {
        let mut columns = BTreeMap::<Exponents, Vec<Rational>>::new();
        for (power, coefficient) in coefficients.iter().enumerate() {
            let number =
                coefficient.variables().all(Var::is_generator).then(|| coefficient.general())?;
            for (integer, key) in number.numerator.terms() {
                let column = columns
                    .entry(key)
                    .or_insert_with(|| vec![Rational::default(); coefficients.len()]);
                column[power] = Rational::new(integer, &number.denominator.integers()[0])?;
            }
        }
        let join =
            |(key, column): (_, Vec<_>)| (key, QPoly::new(&column.iter().collect::<Vec<_>>()));
        Some(Components(columns.into_iter().map(join).collect()))
    }

    /// The rational polynomial that this is, if no generator occurs.
    pub(crate) fn into_rational(mut self) -> Result<QPoly, Components> {
        match self.0.keys().all(|key| *key == UNIT) {
            true => Ok(self.0.remove(&UNIT).unwrap_or_default()),
            false => Err(self),
        }
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &QPoly> {
        self.0.values()
    }

    /// Applies a map that is linear over the rationals.
    pub(crate) fn map(&self, map: impl Fn(&QPoly) -> QPoly) -> Components {
        let mut result = Components::default();
        self.0.iter().for_each(|(key, part)| result.accumulate(*key, map(part)));
        result
    }

    fn accumulate(&mut self, key: Exponents, part: QPoly) {
        let sum = match self.0.remove(&key) {
            Some(known) => known + part,
            None => part,
        };
        self.0.extend((!sum.numerators().is_empty()).then_some((key, sum)));
    }

    pub(crate) fn plus(mut self, other: Components) -> Components {
        other.0.into_iter().for_each(|(key, part)| self.accumulate(key, part));
        self
    }

    /// The product, in which `multiply` serves for two components.
    pub(crate) fn times(
        &self,
        other: &Components,
        multiply: impl Fn(&QPoly, &QPoly) -> QPoly,
    ) -> Components {
        let mut result = Components::default();
        for (a, left) in &self.0 {
            for (b, right) in &other.0 {
                let (key, product) = (std::array::from_fn(|i| a[i] + b[i]), multiply(left, right));
                if a.iter().zip(b).all(|(i, j)| i * j == 0) {
                    result.accumulate(key, product);
                    continue;
                }
                let monomial = tower::reduce(MPoly::from_terms([(1.into(), key)].into_iter()));
                for (factor, key) in monomial.terms() {
                    result.accumulate(key, product.scale(&factor.clone().into()));
                }
            }
        }
        result
    }

    /// The value as a polynomial in `var`, which is no generator.
    pub(crate) fn to_fraction(&self, var: Var) -> Fraction {
        let common = Integer::lcm(self.parts().map(QPoly::denominator));
        let terms = self.0.iter().flat_map(|(key, part)| {
            let factor = common.div_floor(part.denominator());
            (0..).zip(part.numerators()).map(move |(power, integer)| {
                let mut exponents = *key;
                exponents[var.index()] = power;
                (integer * &factor, exponents)
            })
        });
        Fraction::multivariate(Quotient::coprime(
            MPoly::from_terms(terms),
            MPoly::constant(&common),
        ))
    }

    /// The number that a functional gives, which is linear over the rationals.
    pub(crate) fn number(&self, functional: impl Fn(&QPoly) -> Rational) -> Fraction {
        self.map(|part| QPoly::new(&[&functional(part)])).to_fraction(Var::X)
    }
}

impl From<QPoly> for Components {
    fn from(poly: QPoly) -> Self {
        let mut components = Components::default();
        components.accumulate(UNIT, poly);
        components
    }
}
