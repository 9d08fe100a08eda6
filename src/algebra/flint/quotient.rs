//! Quotients of polynomials in lowest terms, with Henrici's small gcds (Knuth, TAOCP 4.5.1).

use crate::{Integer, Rational};
use std::borrow::Cow;

/// A polynomial ring over the integers.
pub(crate) trait Domain: Clone + Ord {
    fn constant(value: &Integer) -> Self;
    /// The coefficients, in any order.
    fn integers(&self) -> &[Integer];
    fn is_constant(&self) -> bool;
    fn leads_negative(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn polynomial_gcd(&self, other: &Self) -> Self;
    fn divide_exactly(&self, divisor: &Self) -> Self;
    /// The product with `up`/`down`, where `up` is not 0 and `down` divides each coefficient.
    fn rescaled(self, up: &Integer, down: &Integer) -> Self;

    fn is_zero(&self) -> bool {
        self.integers().is_empty()
    }

    fn is_one(&self) -> bool {
        matches!(self.integers(), [c] if c.is_one()) && self.is_constant()
    }

    /// The gcd, content included, with a positive leading coefficient.
    fn gcd(&self, other: &Self) -> Self {
        match (self.as_integer(), other.as_integer()) {
            (Some(constant), _) => Self::constant(&other.content_with(constant)),
            (_, Some(constant)) => Self::constant(&self.content_with(constant)),
            _ => self.polynomial_gcd(other),
        }
    }

    /// The value of a constant that is not 0.
    fn as_integer(&self) -> Option<&Integer> {
        self.integers().first().filter(|_| self.is_constant())
    }

    /// The gcd of the coefficients and an integer.
    fn content_with(&self, integer: &Integer) -> Integer {
        let mut content = integer.gcd(integer);
        for c in self.integers() {
            if content.is_one() {
                break;
            }
            content = content.gcd(c);
        }
        content
    }

    fn without(&self, divisor: &Self) -> Cow<'_, Self> {
        match divisor.is_one() {
            true => Cow::Borrowed(self),
            false => Cow::Owned(self.divide_exactly(divisor)),
        }
    }
}

/// Coprime polynomials; the denominator leads with a positive coefficient.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Quotient<P> {
    pub(crate) denominator: P,
    pub(crate) numerator: P,
}

impl<P: Domain> Quotient<P> {
    pub(crate) fn new(numerator: P, denominator: P) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        let common = numerator.gcd(&denominator);
        match common.is_one() {
            true => Self::coprime(numerator, denominator),
            false => Self::coprime(
                numerator.divide_exactly(&common),
                denominator.divide_exactly(&common),
            ),
        }
    }

    pub(crate) fn coprime(numerator: P, denominator: P) -> Self {
        match denominator.leads_negative() {
            true => Self::coprime(numerator.negated(), denominator.negated()),
            false => Self { denominator, numerator },
        }
    }

    pub(crate) fn whole(numerator: P) -> Self {
        Self::coprime(numerator, P::constant(&Integer::from(1)))
    }

    pub(crate) fn rational(value: &Rational) -> Self {
        Self::coprime(P::constant(value.numerator()), P::constant(value.denominator()))
    }

    pub(crate) fn as_rational(&self) -> Option<Rational> {
        if self.numerator.is_zero() {
            return Some(Rational::default());
        }
        (self.numerator.is_constant() && self.denominator.is_constant()).then(|| {
            Rational::new(&self.numerator.integers()[0], &self.denominator.integers()[0])
        })?
    }

    /// Applies a map that keeps polynomials coprime.
    pub(crate) fn map<Q: Domain>(&self, map: impl Fn(&P) -> Q) -> Quotient<Q> {
        Quotient::coprime(map(&self.numerator), map(&self.denominator))
    }

    pub(crate) fn negated(&self) -> Self {
        Self::coprime(self.numerator.negated(), self.denominator.clone())
    }

    pub(crate) fn inverse(&self) -> Self {
        Self::coprime(self.denominator.clone(), self.numerator.clone())
    }

    /// The product with a number that is not 0.
    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        let (up, down) = (by.numerator(), by.denominator());
        let (first, second) =
            (self.numerator.content_with(down), self.denominator.content_with(up));
        Self {
            numerator: self.numerator.clone().rescaled(&up.div_floor(&second), &first),
            denominator: self.denominator.clone().rescaled(&down.div_floor(&first), &second),
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        if let Some((a, b)) = self.denominator.as_integer().zip(other.denominator.as_integer()) {
            let (shared, one) = (a.gcd(b), Integer::from(1));
            let (own, others) = (a.div_floor(&shared), b.div_floor(&shared));
            let left = self.numerator.clone().rescaled(&others, &one);
            let sum = left.plus(&other.numerator.clone().rescaled(&own, &one));
            let common = sum.content_with(&shared);
            let denominator = P::constant(&(own * b.div_floor(&common)));
            return Self { numerator: sum.rescaled(&one, &common), denominator };
        }
        if self.denominator == other.denominator {
            return Self::new(self.numerator.plus(&other.numerator), self.denominator.clone());
        }
        let shared = self.denominator.gcd(&other.denominator);
        let (own, others) = (self.denominator.without(&shared), other.denominator.without(&shared));
        let numerator = self.numerator.times(&others).plus(&other.numerator.times(&own));
        let common = numerator.gcd(&shared);
        let denominator = own.times(&other.denominator.without(&common));
        match common.is_one() {
            true => Self::coprime(numerator, denominator),
            false => Self::coprime(numerator.divide_exactly(&common), denominator),
        }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let first = self.numerator.gcd(&other.denominator);
        let second = other.numerator.gcd(&self.denominator);
        Self::coprime(
            self.numerator.without(&first).times(&other.numerator.without(&second)),
            self.denominator.without(&second).times(&other.denominator.without(&first)),
        )
    }

    pub(crate) fn derivative(&self, derive: impl Fn(&P) -> P) -> Self {
        let slope = derive(&self.denominator);
        let common = self.denominator.gcd(&slope);
        let radical = self.denominator.without(&common);
        let second = self.numerator.times(&slope.without(&common)).negated();
        let numerator = derive(&self.numerator).times(&radical).plus(&second);
        Self::new(numerator, self.denominator.times(&radical))
    }

    /// The storage that the coefficients take, in words.
    pub(crate) fn size(&self) -> usize {
        let integers = self.numerator.integers().iter().chain(self.denominator.integers());
        integers.map(|c| 1 + c.bits() as usize / 64).sum()
    }
}
