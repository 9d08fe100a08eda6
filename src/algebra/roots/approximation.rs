//! Complex numbers with rigorous error bounds, for decimal output.

use super::root::{enclose, integral};
use crate::flint::{Ball, Classical, Gaussian};
use crate::{Fraction, Poly};

/// An enclosure of a complex number, and the precision in bits to go on with.
#[derive(Clone)]
pub struct Approximation(Ball, i64);

impl Approximation {
    /// An algebraic number; `None` if it holds a variable or a parameter.
    pub fn of(number: &Fraction, bits: i64) -> Option<Approximation> {
        let ball = match number.as_rational() {
            Some(r) => Ball::integer(r.numerator()).div(&Ball::integer(r.denominator()), bits),
            None => enclose(number, bits)?,
        };
        Some(Approximation(ball, bits))
    }

    /// The roots of an irreducible polynomial; `None` unless its coefficients are rational.
    /// A real one has no imaginary part at all.
    pub fn roots(poly: &Poly, bits: i64) -> Option<Vec<Approximation>> {
        let roots = Ball::roots(&integral(poly)?, bits).into_iter();
        Some(roots.map(|root| Approximation(root, bits)).collect())
    }

    /// An exact number near the centre, whose parts have so many bits.
    pub fn midpoint(&self, bits: i64) -> Approximation {
        Approximation(self.0.midpoint(bits), self.1)
    }

    /// An integer, exactly.
    pub fn integer(value: i64, bits: i64) -> Approximation {
        Approximation(Ball::integer(&value.into()), bits)
    }

    /// The number with these real and imaginary parts, exactly.
    pub fn exactly(parts: [f64; 2], bits: i64) -> Approximation {
        Approximation(Ball::exactly(parts), bits)
    }

    /// A Gaussian integer times 2^`unit`, exactly.
    pub fn of_units(value: &Gaussian, unit: i64, bits: i64) -> Approximation {
        Approximation(Ball::of_units(value, unit), bits)
    }

    /// The centre in units of 2^`unit`, rounded; 0 unless the enclosure is finite.
    pub fn in_units(&self, unit: i64) -> Gaussian {
        self.0.in_units(unit)
    }

    /// The largest unit in which the centre is exact; `None` if any is.
    pub fn unit(&self) -> Option<i64> {
        self.0.unit()
    }

    /// An exact upper bound of the distance from the centre.
    pub fn radius(&self) -> Approximation {
        Approximation(self.0.radius(), self.1)
    }

    /// The precision of the operations that this is the left side of.
    pub fn bits(&self) -> i64 {
        self.1
    }

    /// The same enclosure, to go on with another precision.
    pub fn with_bits(&self, bits: i64) -> Approximation {
        Approximation(self.0.clone(), bits)
    }

    /// The difference.
    pub fn minus(&self, other: &Approximation) -> Approximation {
        Approximation(self.0.sub(&other.0, self.1), self.1)
    }

    /// The negative.
    pub fn negated(&self) -> Approximation {
        Approximation(self.0.neg(), self.1)
    }

    /// The quotient. It is not [finite](Self::is_finite) if the divisor may be 0.
    pub fn over(&self, other: &Approximation) -> Approximation {
        Approximation(self.0.div(&other.0, self.1), self.1)
    }

    /// The sum of the products of pairs: much faster than one product after another.
    pub fn dot<'a>(
        pairs: impl IntoIterator<Item = (&'a Approximation, &'a Approximation)>,
        bits: i64,
    ) -> Approximation {
        Approximation(Ball::dot(pairs.into_iter().map(|(a, b)| (&a.0, &b.0)), bits), bits)
    }

    /// The principal value of any power.
    pub fn power(&self, exponent: &Approximation) -> Approximation {
        Approximation(self.0.power(&exponent.0, self.1), self.1)
    }

    /// An enclosure of all that lies within the size of `radius` from this.
    pub fn widened(&self, radius: &Approximation) -> Approximation {
        Approximation(self.0.widened(&radius.0), self.1)
    }

    /// An exact upper bound of the absolute value, good to 30 bits.
    pub fn size(&self) -> Approximation {
        Approximation(self.0.size(), self.1)
    }

    /// An e for which the absolute value is below 2^e. It is near `i64::MIN` for an exact 0, and
    /// near `i64::MAX` if the enclosure is not finite.
    pub fn exponent(&self) -> i64 {
        self.0.exponent()
    }

    /// Whether the enclosure is bounded.
    pub fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    /// Whether this is exactly 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether the real part is certainly below the other's.
    pub fn is_below(&self, other: &Approximation) -> bool {
        self.0.is_below(&other.0)
    }

    /// Whether the enclosure holds 0.
    pub fn may_be_zero(&self) -> bool {
        self.0.overlaps(&Ball::default())
    }

    /// How many leading bits are certain, measured against the larger part.
    pub fn accuracy(&self) -> i64 {
        self.0.accuracy()
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (Approximation, Approximation) {
        let (real, imaginary) = self.0.parts();
        (Approximation(real, self.1), Approximation(imaginary, self.1))
    }

    /// The parts of the centre, rounded to doubles. They come with no bound.
    pub fn centre(&self) -> [f64; 2] {
        self.0.centre()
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

    /// `PolyGamma[order, self]`; `None` at a pole.
    pub fn polygamma(&self, order: i64) -> Option<Approximation> {
        let value = self.0.polygamma(&Ball::integer(&order.into()), self.1);
        value.is_finite().then_some(Approximation(value, self.1))
    }

    /// The real part, such as `1.25e-7`: at most so many digits, right to one unit in the last.
    pub fn decimal(&self, count: u32) -> String {
        self.0.digits(count.into())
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
