//! Polynomials in one variable over the rationals.

use super::{Integer, Rational, ZPoly};
use flint3_sys::*;

pub(crate) struct QPoly(fmpq_poly_struct);

flint_value!(QPoly(fmpq_poly_struct): fmpq_poly_init fmpq_poly_clear fmpq_poly_set);
flint_operators!(QPoly:
    Add add fmpq_poly_add, Sub sub fmpq_poly_sub, Mul mul fmpq_poly_mul; fmpq_poly_neg);
ordered!(QPoly);

impl QPoly {
    pub(crate) fn new(coefficients: &[&Rational]) -> QPoly {
        let common = Integer::lcm(coefficients.iter().map(|c| c.denominator()));
        let scale = |c: &&Rational| common.div_floor(c.denominator()) * c.numerator();
        let numerators: Vec<_> = coefficients.iter().map(scale).collect();
        Self::quotient(&ZPoly::new(&numerators), &common)
    }

    pub(crate) fn quotient(numerator: &ZPoly, denominator: &Integer) -> QPoly {
        assert!(!denominator.is_zero(), "division by zero");
        Self::build(|out| unsafe {
            fmpq_poly_set_fmpz_poly(out, &numerator.0);
            fmpq_poly_scalar_div_fmpz(out, out, &denominator.0);
        })
    }

    /// The coefficients of the numerator, from the constant up.
    pub(crate) fn numerators(&self) -> &[Integer] {
        unsafe { Integer::slice(self.0.coeffs, self.0.length) }
    }

    pub(crate) fn numerator(&self) -> ZPoly {
        ZPoly::build(|out| unsafe { fmpq_poly_get_numerator(out, &self.0) })
    }

    pub(crate) fn denominator(&self) -> &Integer {
        Integer::borrowed(&self.0.den[0])
    }

    pub(crate) fn coefficient(&self, power: usize) -> Rational {
        Rational::build(|out| unsafe { fmpq_poly_get_coeff_fmpq(out, &self.0, power as slong) })
    }

    pub(crate) fn scale(&self, by: &Rational) -> QPoly {
        Self::build(|out| unsafe { fmpq_poly_scalar_mul_fmpq(out, &self.0, &by.0) })
    }

    pub(crate) fn div_rem(&self, divisor: &QPoly) -> (QPoly, QPoly) {
        assert!(divisor.0.length > 0, "division by zero");
        let (mut quotient, mut remainder) = (QPoly::default(), QPoly::default());
        unsafe { fmpq_poly_divrem(&mut quotient.0, &mut remainder.0, &self.0, &divisor.0) };
        (quotient, remainder)
    }

    /// The monic gcd g and a cofactor s with s * self = g modulo `other`.
    pub(crate) fn half_xgcd(&self, other: &QPoly) -> (QPoly, QPoly) {
        let (mut g, mut s, mut t) = <(QPoly, QPoly, QPoly)>::default();
        unsafe { fmpq_poly_xgcd(&mut g.0, &mut s.0, &mut t.0, &self.0, &other.0) };
        (g, s)
    }

    pub(crate) fn gcd(&self, other: &QPoly) -> QPoly {
        Self::build(|out| unsafe { fmpq_poly_gcd(out, &self.0, &other.0) })
    }

    pub(crate) fn shift(&self, by: i64) -> QPoly {
        // An integer shift keeps the content, so the result stays in lowest terms.
        let (result, by) = (self.clone(), Integer::from(by));
        unsafe { _fmpz_poly_taylor_shift(result.0.coeffs, &by.0, result.0.length) };
        result
    }

    pub(crate) fn evaluate(&self, point: &Rational) -> Rational {
        Rational::build(|out| unsafe { fmpq_poly_evaluate_fmpq(out, &self.0, &point.0) })
    }

    pub(crate) fn times_power(&self, power: i64) -> QPoly {
        Self::build(|out| unsafe {
            match power >= 0 {
                true => fmpq_poly_shift_left(out, &self.0, power),
                false => fmpq_poly_shift_right(out, &self.0, -power),
            }
        })
    }

    pub(crate) fn truncate(&self, length: usize) -> QPoly {
        Self::build(|out| unsafe { fmpq_poly_set_trunc(out, &self.0, length as slong) })
    }

    pub(crate) fn mul_low(&self, other: &QPoly, length: usize) -> QPoly {
        Self::build(|out| unsafe { fmpq_poly_mullow(out, &self.0, &other.0, length as slong) })
    }

    pub(crate) fn div_series(&self, divisor: &QPoly, length: usize) -> QPoly {
        let is_unit = divisor.numerators().first().is_some_and(|c| !c.is_zero());
        assert!(is_unit && length > 0, "division by a series that is no unit");
        Self::build(|out| unsafe {
            fmpq_poly_div_series(out, &self.0, &divisor.0, length as slong)
        })
    }
}

impl Ord for QPoly {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let left = (self.0.length, self.denominator(), self.numerators());
        left.cmp(&(other.0.length, other.denominator(), other.numerators()))
    }
}
