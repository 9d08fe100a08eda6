//! The two kinds of complex balls: Arb's for any precision, and a faster one for few digits.

use crate::large_n::series::Scalar;
use sumflow_algebra::{Approximation, Fraction, Undecided};

/// An enclosure of a complex number.
pub(crate) trait Number: Scalar + Send + Sync {
    /// An enclosure of all that the ball holds.
    fn from_ball(ball: &Approximation) -> Self;
    /// The same in the other direction.
    fn to_ball(&self, bits: i64) -> Approximation;

    fn inverse(&self) -> Self {
        self.whole(1).over(self)
    }
}

impl Number for Approximation {
    fn from_ball(ball: &Approximation) -> Self {
        ball.clone()
    }

    fn to_ball(&self, _: i64) -> Approximation {
        self.clone()
    }
}

/// An enclosure of a number that may be algebraic.
pub(crate) fn enclose(number: &Fraction, bits: i64) -> Result<Approximation, Undecided> {
    Approximation::of(number, bits).ok_or_else(|| Undecided("a parameter has no value".into()))
}
