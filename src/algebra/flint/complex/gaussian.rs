//! Gaussian integers, for series in fixed point. A part that is 0 costs next to nothing.

use super::Ball;
use crate::flint::{Integer, ZPoly};
use flint3_sys::*;

/// A complex number whose parts are integers.
#[derive(Clone, Default)]
pub struct Gaussian([Integer; 2]);

impl From<i64> for Gaussian {
    fn from(value: i64) -> Gaussian {
        Gaussian([value.into(), Integer::default()])
    }
}

impl Gaussian {
    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Integer::is_zero)
    }

    /// The number of bits in the larger part.
    pub fn bits(&self) -> i64 {
        self.0[0].bits().max(self.0[1].bits()) as i64
    }

    /// Adds a product.
    #[inline]
    pub fn add_product(&mut self, left: &Gaussian, right: &Gaussian) {
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (sum, a, b) = (&mut self.0[i ^ j].0, &left.0[i], &right.0[j]);
            if !a.is_zero() && !b.is_zero() {
                let add = if i & j == 1 { fmpz_submul } else { fmpz_addmul };
                unsafe { add(sum, &a.0, &b.0) }
            }
        }
    }

    /// Adds an upper bound of another's absolute value.
    pub fn add_size(&mut self, other: &Gaussian) {
        let sum = &raw mut self.0[0].0;
        for part in other.0.iter().filter(|part| !part.is_zero()) {
            let add = if part.is_negative() { fmpz_sub } else { fmpz_add };
            unsafe { add(sum, sum, &part.0) }
        }
    }

    /// The product.
    #[inline]
    pub fn times(&self, other: &Gaussian) -> Gaussian {
        let mut product = Gaussian::default();
        product.add_product(self, other);
        product
    }

    /// The quotient, with each part rounded towards 0. Panics on a zero divisor.
    pub fn over(self, divisor: &Gaussian) -> Gaussian {
        assert!(!divisor.is_zero(), "division by zero");
        let [real, imaginary] = &divisor.0;
        let divided = |mut dividend: Gaussian, divisor: &Integer| {
            for part in dividend.0.iter_mut().filter(|part| !part.is_zero()) {
                let part = &raw mut part.0;
                unsafe { fmpz_tdiv_q(part, part, &divisor.0) }
            }
            dividend
        };
        if imaginary.is_zero() {
            return divided(self, real);
        }
        let conjugate = Gaussian([real.clone(), -imaginary]);
        divided(self.times(&conjugate), &divisor.times(&conjugate).0[0])
    }

    /// This times 2^`power`, with each part rounded towards 0.
    pub fn shifted(mut self, power: i64) -> Gaussian {
        let shift = if power < 0 { fmpz_tdiv_q_2exp } else { fmpz_mul_2exp };
        for part in self.0.iter_mut().filter(|part| power != 0 && !part.is_zero()) {
            let part = &raw mut part.0;
            unsafe { shift(part, part, power.unsigned_abs()) }
        }
        self
    }

    /// The value of a polynomial at 2^`width`. Panics unless the coefficients have fewer bits.
    pub fn packed(coefficients: &[Gaussian], width: i64) -> Gaussian {
        assert!(coefficients.iter().all(|it| it.bits() < width), "a coefficient is too long");
        Gaussian([0, 1].map(|part| {
            // These copies share their digits with the coefficients, and are only read.
            let mut copies = Vec::from_iter(coefficients.iter().map(|it| it.0[part].0));
            let length = copies.iter().rposition(|&it| it != 0).map_or(0, |last| last as i64 + 1);
            let poly = fmpz_poly_struct { coeffs: copies.as_mut_ptr(), alloc: length, length };
            Integer::build(|out| unsafe { fmpz_poly_bit_pack(out, &poly, width as u64) })
        }))
    }

    /// The inverse of [`Self::packed`].
    pub fn unpacked(&self, width: i64) -> Vec<Gaussian> {
        assert!(width > 1, "there is no room for a sign");
        let mut coefficients = Vec::<Gaussian>::new();
        for (part, value) in self.0.iter().enumerate() {
            let poly =
                ZPoly::build(|out| unsafe { fmpz_poly_bit_unpack(out, &value.0, width as u64) });
            let length = poly.0.length as usize;
            coefficients.resize_with(length.max(coefficients.len()), Gaussian::default);
            for (n, coefficient) in coefficients[..length].iter_mut().enumerate() {
                unsafe { std::ptr::swap(&mut coefficient.0[part].0, poly.0.coeffs.add(n)) }
            }
        }
        coefficients
    }
}

impl Ball {
    /// A Gaussian integer times 2^`unit`.
    pub(crate) fn of_units(value: &Gaussian, unit: i64) -> Ball {
        Self::build(|out| unsafe {
            acb_set_fmpz_fmpz(out, &value.0[0].0, &value.0[1].0);
            acb_mul_2exp_si(out, out, unit);
        })
    }

    /// The centre in units of 2^`unit`, rounded; 0 unless the ball is finite.
    pub(crate) fn in_units(&self, unit: i64) -> Gaussian {
        Gaussian([&self.0.real, &self.0.imag].map(|part| {
            Integer::build(|out| unsafe {
                if self.is_finite() {
                    arf_get_fmpz_fixed_si(out, &part.mid, unit);
                }
            })
        }))
    }

    /// The exponent of the centre's last bit, unless that is 0 or the ball is not finite.
    pub(crate) fn unit(&self) -> Option<i64> {
        let parts = [&self.0.real.mid, &self.0.imag.mid].into_iter();
        let parts = parts.filter(|&part| self.is_finite() && unsafe { arf_is_zero(part) } == 0);
        parts.map(|part| unsafe { arf_abs_bound_lt_2exp_si(part) - arf_bits(part) }).min()
    }

    /// An exact upper bound of the distance from the centre.
    pub(crate) fn radius(&self) -> Ball {
        Self::build(|out| unsafe {
            mag_hypot(&raw mut (*out).real.rad, &self.0.real.rad, &self.0.imag.rad);
            arf_set_mag(&raw mut (*out).real.mid, &raw const (*out).real.rad);
            mag_zero(&raw mut (*out).real.rad);
        })
    }
}
