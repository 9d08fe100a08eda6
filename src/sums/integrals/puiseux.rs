//! Truncated series at x = 0 on one branch.

use sumflow_algebra::{Fraction, Poly, Var};

/// x^exponent (terms + O(x^length)).
#[derive(Clone, Debug)]
pub struct Puiseux {
    exponent: Fraction,
    terms: Poly,
    length: i64,
}

impl Puiseux {
    /// The first `length` terms of a rational function.
    pub fn rational(value: &Fraction, length: i64) -> Puiseux {
        let (top, bottom) = value.split(Var::X);
        let (up, down) = (top.valuation().unwrap_or(0), bottom.valuation().unwrap_or(0));
        let terms = top.times_power(-up).div_series(&bottom.times_power(-down), length);
        Puiseux { exponent: (up - down).into(), terms, length }
    }

    /// The first `length` terms of (1 - z x)^power, or of x^power if z is 0.
    pub fn binomial(z: &Fraction, power: &Fraction, length: i64) -> Puiseux {
        let mut terms = vec![Fraction::one()];
        for k in 1..length {
            let ratio = z * (Fraction::from(k - 1) - power) / Fraction::from(k);
            terms.push(ratio * &terms[k as usize - 1]);
        }
        let exponent = if z.is_zero() { power.clone() } else { Fraction::zero() };
        Puiseux { exponent, terms: Poly::new(terms), length }
    }

    /// The product with a number.
    pub fn scaled(&self, by: &Fraction) -> Puiseux {
        Puiseux { exponent: self.exponent.clone(), terms: self.terms.scale(by), ..*self }
    }

    /// The product.
    pub fn times(&self, other: &Puiseux) -> Puiseux {
        let length = self.length.min(other.length);
        let terms = self.terms.mul_low(&other.terms, length);
        Puiseux { exponent: &self.exponent + &other.exponent, terms, length }
    }

    /// The sum; `None` if the branches differ.
    pub fn plus(&self, other: &Puiseux) -> Option<Puiseux> {
        let gap = (&other.exponent - &self.exponent).to_i64()?;
        if gap < 0 {
            return other.plus(self);
        }
        let length = self.length.min(other.length + gap);
        let terms = (&self.terms + other.terms.times_power(gap)).truncate(length);
        Some(Puiseux { exponent: self.exponent.clone(), terms, length })
    }

    /// The antiderivative without a constant term; `None` if it holds a logarithm.
    pub fn integral(&self) -> Option<Puiseux> {
        let exponent = &self.exponent + Fraction::one();
        let term = |(k, c): (i64, Fraction)| match c.is_zero() {
            true => Some(c),
            false => Some(c * (&exponent + Fraction::from(k)).inverse()?),
        };
        let terms = (0..).zip(self.terms.coefficients()).map(term).collect::<Option<_>>()?;
        Some(Puiseux { exponent, terms: Poly::new(terms), ..*self })
    }

    /// The powers that may occur and are known; `None` if they are no integers.
    pub fn known(&self) -> Option<std::ops::Range<i64>> {
        self.exponent.to_i64().map(|lowest| lowest..lowest + self.length)
    }

    /// The coefficient of x^power, which is 0 outside [`Self::known`].
    pub fn coefficient(&self, power: i64) -> Fraction {
        let known = self.known().map(|known| self.terms.coefficient(power - known.start));
        known.unwrap_or_default()
    }
}
