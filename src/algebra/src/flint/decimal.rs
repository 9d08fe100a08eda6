//! The parts of a ball, its digits, and the balls of the classical constants.

use super::Ball;
use flint3_sys::*;

impl Ball {
    /// The real and the imaginary part.
    pub(crate) fn parts(&self) -> (Ball, Ball) {
        let part = |value| Self::build(|out| unsafe { acb_set_arb(out, value) });
        (part(&self.0.real), part(&self.0.imag))
    }
}
