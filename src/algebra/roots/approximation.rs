//! Complex numbers with rigorous error bounds, for decimal output.

use super::root::enclose;
use crate::Fraction;
use crate::flint::{Ball, Classical};

/// An enclosure of a complex number, and the precision in bits to go on with.
pub struct Approximation(Ball, i64);

impl Approximation {
    /// An algebraic number; `None` if it holds a variable or a parameter.
    pub fn of(number: &Fraction, bits: i64) -> Option<Approximation> {
        Some(Approximation(enclose(number, bits)?, bits))
    }

    /// The sum.
    pub fn plus(&self, other: &Approximation) -> Approximation {
        Approximation(self.0.add(&other.0, self.1), self.1)
    }

    /// The product.
    pub fn times(&self, other: &Approximation) -> Approximation {
        Approximation(self.0.mul(&other.0, self.1), self.1)
    }

    /// An integer power.
    pub fn pow(&self, power: i64) -> Approximation {
        let value = self.0.pow(power.unsigned_abs(), self.1);
        let value = if power < 0 { Ball::integer(&1.into()).div(&value, self.1) } else { value };
        Approximation(value, self.1)
    }

    /// A function of this; `None` at a singularity.
    pub fn apply(&self, function: Classical) -> Option<Approximation> {
        Some(Approximation(self.0.apply(function, self.1)?, self.1))
    }

    /// The real and the imaginary part to so many significant digits, each left out if it is 0 to
    /// that accuracy. `None` if the enclosure is too wide.
    pub fn digits(&self, count: u32) -> Option<(Option<String>, Option<String>)> {
        let bits = i64::from(count) * 10 / 3 + 16;
        let part = |part: Ball| match part.overlaps(&Ball::default()) {
            true => Some(None),
            false => (part.accuracy() >= bits).then(|| Some(part.digits(count.into()))),
        };
        let (real, imaginary) = self.0.parts();
        (self.0.accuracy() >= bits).then_some(())?;
        // Mathematica would read the e of an exponent as a symbol.
        let spell = |digits: String| digits.replace("e+", "*10^").replace("e-", "*10^-");
        Some((part(real)?.map(spell), part(imaginary)?.map(spell)))
    }
}
