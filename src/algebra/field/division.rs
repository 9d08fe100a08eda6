//! Division of polynomials, and Euclid's algorithm.

use super::poly::Poly;
use crate::{Fraction, Var};

impl Poly {
    /// The first `length` terms of the quotient by a series whose constant term is not 0.
    pub fn div_series(&self, divisor: &Poly, length: i64) -> Poly {
        let rational = divisor.as_rational().filter(|_| length > 0);
        if let Some(done) =
            rational.and_then(|b| self.map_linear(|a| a.div_series(b, length as usize)))
        {
            return done;
        }
        let (unit, divisor) = (divisor.coefficient(0).pow(-1), divisor.coefficients());
        let mut quotient: Vec<Fraction> = Vec::new();
        for power in 0..length {
            let known: Fraction =
                quotient.iter().rev().zip(&divisor[1..]).map(|(q, d)| q * d).sum();
            quotient.push((self.coefficient(power) - known) * &unit);
        }
        Poly::new(quotient)
    }

    /// The quotient and the remainder. Panics on a zero divisor.
    pub fn div_rem(&self, divisor: &Poly) -> (Poly, Poly) {
        if let (Some(a), Some(b)) = (self.as_rational(), divisor.as_rational()) {
            let (quotient, remainder) = a.div_rem(b);
            return (quotient.into(), remainder.into());
        }
        if let Some(quotient) =
            divisor.as_rational().and_then(|b| self.map_linear(|a| a.div_rem(b).0))
        {
            let remainder = self - &quotient * divisor;
            return (quotient, remainder);
        }
        if self.degree() < divisor.degree() {
            return (Poly::zero(), self.clone());
        }
        let (unit, mut lower) = (divisor.leading().pow(-1), divisor.coefficients());
        lower.pop();
        let (mut rest, mut quotient) = (self.coefficients(), Vec::new());
        while let Some(start) = rest.len().checked_sub(lower.len() + 1) {
            let factor = rest.pop().unwrap_or_default() * &unit;
            for (slot, d) in rest[start..].iter_mut().zip(&lower) {
                *slot -= &factor * d;
            }
            quotient.push(factor);
        }
        quotient.reverse();
        (Poly::new(quotient), Poly::new(rest))
    }

    /// The remainder. Panics on a zero divisor.
    pub fn modulo(&self, divisor: &Poly) -> Poly {
        self.div_rem(divisor).1
    }

    /// The quotient, if nothing remains.
    pub fn divide(&self, divisor: &Poly) -> Option<Poly> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// How often a factor of positive degree divides this; 0 for the polynomial 0.
    pub fn multiplicity(&self, factor: &Poly) -> i64 {
        let quotients = std::iter::successors(self.divide(factor), |rest| rest.divide(factor));
        quotients.take_while(|rest| !rest.is_zero()).count() as i64
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Poly) -> Poly {
        if let (Some(a), Some(b)) = (self.as_rational(), other.as_rational()) {
            return a.gcd(b).into();
        }
        let is_plain = |c: &Fraction| !c.is_algebraic() && !c.depends_on(Var::X);
        if [self, other].iter().all(|poly| poly.coefficients().iter().all(is_plain)) {
            // Euclid's remainders swell over Q(parameters); FLINT's gcd does not.
            return self
                .to_fraction(Var::X)
                .gcd(&other.to_fraction(Var::X))
                .split(Var::X)
                .0
                .monic();
        }
        let (mut a, mut b) = (self.clone(), other.monic());
        while !b.is_zero() {
            (a, b) = (b.clone(), a.modulo(&b).monic());
        }
        a.monic()
    }

    /// The inverse modulo a coprime polynomial.
    pub fn inverse_mod(&self, modulus: &Poly) -> Option<Poly> {
        let reduced = self.modulo(modulus);
        if let (Some(a), Some(b), 1..) =
            (reduced.as_rational(), modulus.as_rational(), reduced.degree())
        {
            let (gcd, cofactor) = a.half_xgcd(b);
            return (gcd.numerators().len() == 1).then(|| cofactor.into());
        }
        let (mut previous, mut current) = ((modulus.clone(), Poly::zero()), (reduced, Poly::one()));
        while current.0.degree() > 0 {
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            let cofactor = &previous.1 - quotient * &current.1;
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        Some(current.1.scale(&current.0.leading().inverse()?))
    }
}
