//! The field in which everything is computed.

use crate::components::Components;
use crate::flint::{MPoly, QPoly, ZPoly};
use crate::quotient::{Domain, Quotient};
use crate::{Integer, Poly, Rational, Var, tower};
use std::borrow::Cow;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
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
    pub fn zero() -> Fraction {
        0.into()
    }

    /// The number 1.
    pub fn one() -> Fraction {
        1.into()
    }

    /// The quotient of two integers. Panics on a zero denominator.
    pub fn ratio(numerator: i64, denominator: i64) -> Fraction {
        Fraction::from(numerator) / Fraction::from(denominator)
    }

    /// An indeterminate.
    pub fn var(var: Var) -> Fraction {
        let poly = ZPoly::new(&[0.into(), 1.into()]);
        match var.is_generator() {
            true => Self::polynomial(MPoly::from_univariate(&poly, var)),
            false => Self::univariate(var, Quotient::whole(poly)),
        }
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
        match used.is_power_of_two() && !var.is_generator() {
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
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.as_rational().is_some_and(|r| r.numerator().is_one() && r.denominator().is_one())
    }

    /// The value, if it is a rational number.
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

    fn used(&self) -> u32 {
        match &self.0 {
            Repr::Rational(_) => 0,
            Repr::Univariate(var, _) => 1 << var.0,
            Repr::Multivariate(used, _) => *used,
        }
    }

    /// The indeterminates that occur, generators last.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        let used = self.used();
        (0..Var::COUNT as u8).filter(move |i| used >> i & 1 == 1).map(Var)
    }

    /// Whether `var` occurs.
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

    /// The reciprocal, unless this is 0.
    pub fn inverse(&self) -> Option<Fraction> {
        Some(match &self.0 {
            Repr::Rational(value) => value.inverse()?.into(),
            Repr::Univariate(var, value) => Self::univariate(*var, value.inverse()),
            Repr::Multivariate(..) if self.is_algebraic() => tower::inverse(self),
            Repr::Multivariate(used, value) => {
                Fraction(Repr::Multivariate(*used, Arc::new(value.inverse())))
            }
        })
    }

    /// An integer power. Panics on a negative power of 0.
    pub fn pow(&self, power: i64) -> Fraction {
        match power {
            ..0 => (Fraction::one() / self).pow(-power),
            0 => Fraction::one(),
            1 => self.clone(),
            _ => {
                let half = self.pow(power / 2);
                let square = &half * &half;
                if power % 2 == 1 { square * self } else { square }
            }
        }
    }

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

    /// The value at an integer; `None` at a pole.
    pub fn at(&self, var: Var, point: i64) -> Option<Fraction> {
        self.substitute(var, &point.into())
    }

    /// The numerator and the denominator as polynomials in `var`.
    pub fn split(&self, var: Var) -> (Poly, Poly) {
        let rational = |poly| Poly::from(QPoly::quotient(poly, &1.into()));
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
            Repr::Univariate(_, q) => (rational(&q.numerator), rational(&q.denominator)),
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

    /// The gcd of the numerators over the lcm of the denominators: both values are polynomial
    /// multiples of it. Algebraic numbers count as indeterminates here.
    pub fn gcd(&self, other: &Fraction) -> Fraction {
        fn gcd<P: Domain>(a: &Quotient<P>, b: &Quotient<P>) -> Quotient<P> {
            let shared = a.denominator.gcd(&b.denominator);
            let lcm = a.denominator.without(&shared).times(&b.denominator);
            Quotient::coprime(a.numerator.gcd(&b.numerator), lcm)
        }
        self.combine(other, gcd, gcd)
    }

    /// The quotient, faster than `/` where it is known to be a polynomial over the integers.
    pub fn divide_exactly(&self, divisor: &Fraction) -> Fraction {
        fn divide<P: Domain>(a: &Quotient<P>, b: &Quotient<P>) -> Quotient<P> {
            match a.denominator.is_one() && b.denominator.is_one() {
                true => Quotient::whole(a.numerator.divide_exactly(&b.numerator)),
                false => a.times(&b.inverse()),
            }
        }
        match divisor.as_rational().is_some() || divisor.is_algebraic() || self.is_algebraic() {
            true => self / divisor,
            false => self.combine(divisor, divide, divide),
        }
    }

    /// Applies an operation in the cheapest representation that holds both operands.
    fn combine(
        &self,
        other: &Fraction,
        univariate: impl Fn(&Quotient<ZPoly>, &Quotient<ZPoly>) -> Quotient<ZPoly>,
        multivariate: impl Fn(&Quotient<MPoly>, &Quotient<MPoly>) -> Quotient<MPoly>,
    ) -> Fraction {
        use Repr::{Rational as R, Univariate as U};
        match (&self.0, &other.0) {
            (U(v, a), U(w, b)) if v == w => Self::univariate(*v, univariate(a, b)),
            (U(v, a), R(b)) => Self::univariate(*v, univariate(a, &Quotient::rational(b))),
            (R(a), U(v, b)) => Self::univariate(*v, univariate(&Quotient::rational(a), b)),
            _ => Self::multivariate(multivariate(&self.general(), &other.general())),
        }
    }
}

impl Add for &Fraction {
    type Output = Fraction;
    fn add(self, other: Self) -> Fraction {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a + b).into(),
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            _ => self.combine(other, Quotient::plus, Quotient::plus),
        }
    }
}

impl Sub for &Fraction {
    type Output = Fraction;
    fn sub(self, other: Self) -> Fraction {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a - b).into(),
            _ => Add::add(self, &-other),
        }
    }
}

impl Mul for &Fraction {
    type Output = Fraction;
    fn mul(self, other: Self) -> Fraction {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a * b).into(),
            _ if self.is_zero() || other.is_one() => self.clone(),
            _ if other.is_zero() || self.is_one() => other.clone(),
            _ if self.is_algebraic() && other.is_algebraic() => {
                let (a, b) = (self.general(), other.general());
                let numerator = tower::reduce(&a.numerator * &b.numerator);
                Fraction::multivariate(Quotient::new(numerator, &a.denominator * &b.denominator))
            }
            _ => self.combine(other, Quotient::times, Quotient::times),
        }
    }
}

/// Panics on a zero divisor: check input with [`Fraction::inverse`].
impl Div for &Fraction {
    type Output = Fraction;
    fn div(self, other: Self) -> Fraction {
        Mul::mul(self, &other.inverse().expect("division by zero"))
    }
}

impl Neg for &Fraction {
    type Output = Fraction;
    fn neg(self) -> Fraction {
        Fraction(match &self.0 {
            Repr::Rational(value) => Repr::Rational(-value),
            Repr::Univariate(var, value) => Repr::Univariate(*var, Arc::new(value.negated())),
            Repr::Multivariate(used, value) => Repr::Multivariate(*used, Arc::new(value.negated())),
        })
    }
}

ring_operators!(Fraction);
owned_operators!(Fraction: Div div DivAssign div_assign);

impl std::iter::Sum for Fraction {
    fn sum<I: Iterator<Item = Fraction>>(terms: I) -> Fraction {
        terms.fold(Fraction::zero(), |sum, term| sum + term)
    }
}

impl std::iter::Product for Fraction {
    fn product<I: Iterator<Item = Fraction>>(factors: I) -> Fraction {
        factors.fold(Fraction::one(), |product, factor| product * factor)
    }
}

impl Default for Fraction {
    fn default() -> Self {
        Fraction::zero()
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        Fraction(Repr::Rational(value))
    }
}

impl From<Integer> for Fraction {
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

impl From<i64> for Fraction {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&|var| var.to_string()))
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
