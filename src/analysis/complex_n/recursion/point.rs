//! A value of the index.

use sumflow_algebra::{Approximation, Fraction, Rational, Undecided};
use sumflow_sums::Section;

/// A complex number with rational parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    /// The real part.
    pub real: Rational,
    /// The imaginary part.
    pub imaginary: Rational,
}

impl Point {
    /// The k at which the index of a section is this.
    pub fn on(&self, section: Section) -> Point {
        let scale = Rational::from(section.modulus).inverse().expect("a modulus is positive");
        let real = &self.real - &Rational::from(section.residue);
        Point { real: &real * &scale, imaginary: &self.imaginary * &scale }
    }

    pub(crate) fn enclosure(&self, bits: i64) -> Approximation {
        let part = |part: &Rational| {
            Approximation::of(&part.clone().into(), bits).expect("a rational number has a value")
        };
        let imaginary = part(&self.imaginary).times(&Approximation::exactly([0.0, 1.0], bits));
        part(&self.real).plus(&imaginary)
    }

    /// The point as a number of this thread's tower.
    pub(crate) fn exact(&self) -> Result<Fraction, Undecided> {
        let real = Fraction::from(self.real.clone());
        if self.imaginary.is_zero() {
            return Ok(real);
        }
        Ok(real + Fraction::sqrt(&Rational::from(-1))? * Fraction::from(self.imaginary.clone()))
    }
}
