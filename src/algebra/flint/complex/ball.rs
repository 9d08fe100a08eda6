//! Complex balls: enclosures with rigorous error bounds, which tell conjugate roots apart
//! and stand behind every printed digit.

use crate::flint::{Integer, ZPoly};
use flint3_sys::*;
use std::ffi::CStr;

pub(crate) struct Ball(pub(super) acb_struct);

flint_value!(Ball(acb_struct): acb_init acb_clear acb_set);

thread_local! {
    /// The room for the terms of a dot product, which is kept since most of them are short.
    static COPIES: std::cell::Cell<Vec<[acb_struct; 2]>> = const { std::cell::Cell::new(Vec::new()) };
}

impl Ball {
    pub(crate) fn integer(value: &Integer) -> Ball {
        Self::build(|out| unsafe { acb_set_fmpz(out, &value.0) })
    }

    pub(crate) fn add(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_add(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn sub(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_sub(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn neg(&self) -> Ball {
        Self::build(|out| unsafe { acb_neg(out, &self.0) })
    }

    /// The sum of the products, rounded once.
    pub(crate) fn dot<'a>(pairs: impl Iterator<Item = (&'a Ball, &'a Ball)>, bits: i64) -> Ball {
        // Arb wants arrays. These copies share their digits with the balls, and are only read.
        let mut copies = COPIES.take();
        pairs.for_each(|(a, b)| {
            copies.push(unsafe { [std::ptr::read(&a.0), std::ptr::read(&b.0)] })
        });
        let (first, count) = (copies.as_ptr().cast::<acb_struct>(), copies.len() as i64);
        let (none, second) = (std::ptr::null(), first.wrapping_add(1));
        let sum =
            Self::build(|out| unsafe { acb_dot(out, none, 0, first, 2, second, 2, count, bits) });
        copies.clear();
        COPIES.set(copies);
        sum
    }

    pub(crate) fn mul(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_mul(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn div(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_div(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn pow(&self, power: u64, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_pow_ui(out, &self.0, power, bits) })
    }

    pub(crate) fn power(&self, exponent: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_pow(out, &self.0, &exponent.0, bits) })
    }

    pub(crate) fn polygamma(&self, order: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_polygamma(out, &order.0, &self.0, bits) })
    }

    pub(crate) fn is_finite(&self) -> bool {
        unsafe { acb_is_finite(&self.0) != 0 }
    }

    pub(crate) fn is_zero(&self) -> bool {
        unsafe { acb_is_zero(&self.0) != 0 }
    }

    pub(crate) fn is_below(&self, other: &Ball) -> bool {
        unsafe { arb_lt(&self.0.real, &other.0.real) != 0 }
    }

    /// An exact upper bound of the absolute value.
    pub(crate) fn size(&self) -> Ball {
        // The result's own radius serves as the scratch value.
        Self::build(|out| unsafe {
            acb_get_mag(&raw mut (*out).real.rad, &self.0);
            arf_set_mag(&raw mut (*out).real.mid, &raw const (*out).real.rad);
            mag_zero(&raw mut (*out).real.rad);
        })
    }

    /// This with the size of `radius` added to the radius of both parts.
    pub(crate) fn widened(&self, radius: &Ball) -> Ball {
        let size = radius.size();
        Self::build(|out| unsafe {
            acb_set(out, &self.0);
            arb_add_error(&raw mut (*out).real, &size.0.real);
            arb_add_error(&raw mut (*out).imag, &size.0.real);
        })
    }

    /// The centre, with each part rounded to so many bits.
    pub(crate) fn midpoint(&self, bits: i64) -> Ball {
        Self::build(|out| unsafe {
            acb_set_round(out, &self.0, bits);
            mag_zero(&raw mut (*out).real.rad);
            mag_zero(&raw mut (*out).imag.rad);
        })
    }

    /// An e for which the absolute value is below 2^e.
    pub(crate) fn exponent(&self) -> i64 {
        unsafe { arf_abs_bound_lt_2exp_si(&self.size().0.real.mid) }
    }

    /// The centre, rounded to doubles.
    pub(crate) fn centre(&self) -> [f64; 2] {
        [&self.0.real, &self.0.imag].map(|x| unsafe { arf_get_d(&x.mid, arf_rnd_t_ARF_RND_NEAR) })
    }

    pub(crate) fn exactly([real, imaginary]: [f64; 2]) -> Ball {
        Self::build(|out| unsafe { acb_set_d_d(out, real, imaginary) })
    }

    pub(crate) fn overlaps(&self, other: &Ball) -> bool {
        unsafe { acb_overlaps(&self.0, &other.0) != 0 }
    }

    /// The roots of an irreducible polynomial in Mathematica's order: the real ones ascending,
    /// then conjugate pairs by real part and size, the lower of a pair first.
    pub(crate) fn roots(poly: &ZPoly, bits: i64) -> Vec<Ball> {
        let count = poly.0.length - 1;
        assert!(count > 0, "a constant has no roots");
        unsafe {
            let storage = _qqbar_vec_init(count);
            qqbar_roots_fmpz_poly(storage, &poly.0, 0);
            let mut roots: Vec<_> = (0..count as usize).map(|i| storage.add(i)).collect();
            roots.sort_by(|&a, &b| {
                (qqbar_is_real(b).cmp(&qqbar_is_real(a)))
                    .then_with(|| qqbar_cmp_re(a, b).cmp(&0))
                    .then_with(|| qqbar_cmpabs_im(a, b).cmp(&0))
                    .then_with(|| qqbar_cmp_im(a, b).cmp(&0))
            });
            let enclose = |root| Self::build(|out| qqbar_get_acb(out, root, bits));
            let balls = roots.into_iter().map(|root| enclose(root.cast_const())).collect();
            _qqbar_vec_clear(storage, count);
            balls
        }
    }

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
        value.is_finite().then_some(value)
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

/// A function that Arb evaluates. The constants ignore their argument.
#[derive(Clone, Copy, Debug)]
pub enum Classical {
    /// The constant π.
    Pi,
    /// Euler's constant.
    EulerGamma,
    /// Catalan's constant.
    Catalan,
    /// The exponential.
    Exp,
    /// The principal logarithm.
    Log,
    /// The principal square root.
    Sqrt,
    /// The Gamma function.
    Gamma,
    /// Riemann's zeta function.
    Zeta,
    /// The polylogarithm of this weight.
    PolyLog(i64),
}
