//! The field in which everything is computed.

use crate::flint::quotient::Quotient;
use crate::flint::{MPoly, ZPoly};
use crate::{Integer, Rational, Var};
use std::borrow::Cow;
use std::sync::Arc;

/// A rational function of any [`Var`]s, over the algebraic numbers adjoined so far.
///
/// The form is canonical, so `==` is mathematical equality: lowest terms, with algebraic numbers
/// only in the numerator. The order is arbitrary but fixed, and numerical on rationals.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction(pub(crate) Repr);

/// The cheapest of three representations that holds the value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Repr {
    Rational(Rational),
    Univariate(Var, Arc<Quotient<ZPoly>>),
    /// With the variables that occur, as bits.
    Multivariate(u32, Arc<Quotient<MPoly>>),
}

impl Fraction {
    /// The number 0.
    #[inline]
    pub fn zero() -> Fraction {
        0.into()
    }

    /// The number 1.
    #[inline]
    pub fn one() -> Fraction {
        1.into()
    }

    /// The quotient of two integers. Panics on a zero denominator.
    pub fn ratio(numerator: i64, denominator: i64) -> Fraction {
        Fraction::from(numerator) / Fraction::from(denominator)
    }

    /// An indeterminate.
    pub fn var(var: Var) -> Fraction {
        Self::univariate(var, Quotient::whole(ZPoly::new(&[0.into(), 1.into()])))
    }

    /// A product of powers, as in [`Fraction::terms`].
    pub fn monomial(powers: &[(Var, u64)]) -> Fraction {
        powers.iter().map(|&(var, power)| Fraction::var(var).pow(power as i64)).product()
    }

    pub(crate) fn univariate(var: Var, value: Quotient<ZPoly>) -> Fraction {
        match value.as_rational() {
            Some(rational) => rational.into(),
            None => Fraction(Repr::Univariate(var, Arc::new(value))),
        }
    }

    /// Takes a value whose generators are reduced already.
    pub(crate) fn multivariate(value: Quotient<MPoly>) -> Fraction {
        if let Some(rational) = value.as_rational() {
            return rational.into();
        }
        let used = value.numerator.used() | value.denominator.used();
        let var = Var(used.trailing_zeros() as u8);
        match used.is_power_of_two() {
            true => Self::univariate(var, value.map(|poly| poly.to_univariate(var))),
            false => Fraction(Repr::Multivariate(used, Arc::new(value))),
        }
    }

    pub(crate) fn polynomial(poly: MPoly) -> Fraction {
        Self::multivariate(Quotient::whole(poly))
    }

    pub(crate) fn general(&self) -> Cow<'_, Quotient<MPoly>> {
        match &self.0 {
            Repr::Rational(value) => Cow::Owned(Quotient::rational(value)),
            Repr::Univariate(var, value) => {
                Cow::Owned(value.map(|poly| MPoly::from_univariate(poly, *var)))
            }
            Repr::Multivariate(_, value) => Cow::Borrowed(value),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.as_rational().is_some_and(|r| r.numerator().is_one() && r.denominator().is_one())
    }

    /// The value, if it is a rational number.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Repr::Rational(value) => Some(value),
            _ => None,
        }
    }

    /// The value, if it is an integer that fits a machine word.
    pub fn to_i64(&self) -> Option<i64> {
        self.as_rational()?.to_i64()
    }

    #[inline]
    fn used(&self) -> u32 {
        match &self.0 {
            Repr::Rational(_) => 0,
            Repr::Univariate(var, _) => 1 << var.0,
            Repr::Multivariate(used, _) => *used,
        }
    }

    /// The indeterminates that occur, generators last.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        Var::among(self.used())
    }

    /// Whether `var` occurs.
    #[inline]
    pub fn depends_on(&self, var: Var) -> bool {
        self.used() >> var.0 & 1 == 1
    }

    /// Whether an algebraic number occurs.
    pub fn is_algebraic(&self) -> bool {
        self.used().checked_ilog2().is_some_and(|top| Var(top as u8).is_generator())
    }

    /// The numerator: a polynomial with integer coefficients.
    pub fn numerator(&self) -> Fraction {
        match &self.0 {
            Repr::Rational(value) => value.numerator().clone().into(),
            Repr::Univariate(var, q) => {
                Self::univariate(*var, Quotient::whole(q.numerator.clone()))
            }
            Repr::Multivariate(_, q) => Self::polynomial(q.numerator.clone()),
        }
    }

    /// The denominator: a polynomial with integer coefficients, free of algebraic numbers.
    pub fn denominator(&self) -> Fraction {
        match &self.0 {
            Repr::Rational(value) => value.denominator().clone().into(),
            Repr::Univariate(var, q) => {
                Self::univariate(*var, Quotient::whole(q.denominator.clone()))
            }
            Repr::Multivariate(_, q) => Self::polynomial(q.denominator.clone()),
        }
    }

    /// The numerator's terms, highest first: a coefficient, and the powers that occur.
    pub fn terms(&self) -> Vec<(Integer, Vec<(Var, u64)>)> {
        let powers = |exponents: &[u64]| {
            (0..).map(Var).zip(exponents.iter().copied()).filter(|&(_, e)| e > 0).collect()
        };
        self.general().numerator.terms().map(|(c, e)| (c.clone(), powers(&e))).collect()
    }

    /// The storage that the coefficients take, in words: a measure of cost.
    pub fn size(&self) -> usize {
        match &self.0 {
            Repr::Rational(r) => 1 + (r.numerator().bits() + r.denominator().bits()) as usize / 64,
            Repr::Univariate(_, value) => value.size(),
            Repr::Multivariate(_, value) => value.size(),
        }
    }
}

impl Default for Fraction {
    #[inline]
    fn default() -> Self {
        Fraction::zero()
    }
}

impl From<Rational> for Fraction {
    #[inline]
    fn from(value: Rational) -> Self {
        Fraction(Repr::Rational(value))
    }
}

impl From<Integer> for Fraction {
    #[inline]
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

impl From<i64> for Fraction {
    #[inline]
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}
