//! The field operations, each in the cheapest representation that holds its operands.

use super::fraction::{Fraction, Repr};
use super::tower;
use crate::flint::quotient::{Domain, Quotient};
use crate::flint::{MPoly, ZPoly};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

impl Fraction {
    /// The reciprocal, unless this is 0.
    pub fn inverse(&self) -> Option<Fraction> {
        Some(match &self.0 {
            Repr::Rational(value) => value.inverse()?.into(),
            _ if self.is_algebraic() => tower::inverse(self),
            Repr::Univariate(var, value) => Self::univariate(*var, value.inverse()),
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

    /// The [`Fraction::gcd`] of all the values; 0 for none.
    pub fn content<'a>(values: impl IntoIterator<Item = &'a Fraction>) -> Fraction {
        values.into_iter().fold(Fraction::zero(), |gcd, value| gcd.gcd(value))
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

    fn plus(&self, other: &Fraction) -> Fraction {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.combine(other, Quotient::plus, Quotient::plus),
        }
    }

    fn times(&self, other: &Fraction) -> Fraction {
        use Repr::{Multivariate as M, Rational as R, Univariate as U};
        match (&self.0, &other.0) {
            _ if self.is_zero() || other.is_one() => self.clone(),
            _ if other.is_zero() || self.is_one() => other.clone(),
            (U(var, a), R(b)) | (R(b), U(var, a)) => Fraction(U(*var, Arc::new(a.scaled(b)))),
            (M(used, a), R(b)) | (R(b), M(used, a)) => Fraction(M(*used, Arc::new(a.scaled(b)))),
            _ if self.is_algebraic() && other.is_algebraic() => tower::product(self, other),
            _ => self.combine(other, Quotient::times, Quotient::times),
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
    #[inline]
    fn add(self, other: Self) -> Fraction {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a + b).into(),
            _ => self.plus(other),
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
    #[inline]
    fn mul(self, other: Self) -> Fraction {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a * b).into(),
            _ => self.times(other),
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
    #[inline]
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
