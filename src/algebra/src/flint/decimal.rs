//! The parts of a ball, its digits, and the balls of the classical constants.

use super::Ball;
use crate::Classical;
use flint3_sys::*;
use std::ffi::CStr;

impl Ball {
    /// The real and the imaginary part.
    pub(crate) fn parts(&self) -> (Ball, Ball) {
        let part = |value| Self::build(|out| unsafe { acb_set_arb(out, value) });
        (part(&self.0.real), part(&self.0.imag))
    }

    /// A classical function of this; `None` at a singularity.
    pub(crate) fn apply(&self, function: Classical, bits: i64) -> Option<Ball> {
        let x = &self.0;
        let value = Self::build(|out| unsafe {
            match function {
                Classical::Pi => acb_const_pi(out, bits),
                Classical::EulerGamma => arb_const_euler(&raw mut (*out).real, bits),
                Classical::Catalan => arb_const_catalan(&raw mut (*out).real, bits),
                Classical::Exp => acb_exp(out, x, bits),
                Classical::Log => acb_log(out, x, bits),
                Classical::Sqrt => acb_sqrt(out, x, bits),
                Classical::Gamma => acb_gamma(out, x, bits),
                Classical::Zeta => acb_zeta(out, x, bits),
                Classical::PolyLog(weight) => acb_polylog_si(out, weight, x, bits),
            }
        });
        unsafe { acb_is_finite(&value.0) != 0 }.then_some(value)
    }

    /// How many leading bits are certain, measured against the larger part.
    pub(crate) fn accuracy(&self) -> i64 {
        unsafe { acb_rel_accuracy_bits(&self.0) }
    }

    /// The real part to so many digits.
    pub(crate) fn digits(&self, count: i64) -> String {
        const NO_RADIUS: ulong = 2;
        unsafe {
            let raw = arb_get_str(&self.0.real, count, NO_RADIUS);
            let text = CStr::from_ptr(raw).to_string_lossy().into_owned();
            flint_free(raw.cast());
            text
        }
    }
}
