//! Polynomials in one variable over the integers.

use super::quotient::Domain;
use super::{Integer, Rational};
use flint3_sys::*;

pub(crate) struct ZPoly(pub(super) fmpz_poly_struct);

flint_value!(ZPoly(fmpz_poly_struct): fmpz_poly_init fmpz_poly_clear fmpz_poly_set);
flint_operators!(ZPoly:
    Add add fmpz_poly_add, Sub sub fmpz_poly_sub, Mul mul fmpz_poly_mul; fmpz_poly_neg);
ordered!(ZPoly);

impl ZPoly {
    pub(crate) fn new(coefficients: &[Integer]) -> ZPoly {
        Self::build(|out| {
            for (power, c) in coefficients.iter().enumerate().rev() {
                unsafe { fmpz_poly_set_coeff_fmpz(out, power as slong, &c.0) }
            }
        })
    }

    /// The coefficients from the constant up, without leading zeros.
    pub(crate) fn coefficients(&self) -> &[Integer] {
        unsafe { Integer::slice(self.0.coeffs, self.0.length) }
    }

    /// The quotient, if nothing remains.
    pub(crate) fn divide(&self, divisor: &ZPoly) -> Option<ZPoly> {
        assert!(!divisor.coefficients().is_empty(), "division by zero");
        let mut exact = false;
        let quotient =
            ZPoly::build(|out| exact = unsafe { fmpz_poly_divides(out, &self.0, &divisor.0) } != 0);
        exact.then_some(quotient)
    }

    /// The remainder by a polynomial whose leading coefficient is 1.
    pub(crate) fn remainder(&self, divisor: &ZPoly) -> ZPoly {
        assert!(divisor.coefficients().last().is_some_and(Integer::is_one));
        ZPoly::build(|out| unsafe { fmpz_poly_rem(out, &self.0, &divisor.0) })
    }

    /// This without its content, and with a positive leading coefficient.
    pub(crate) fn primitive(&self) -> ZPoly {
        ZPoly::build(|out| unsafe { fmpz_poly_primitive_part(out, &self.0) })
    }

    pub(crate) fn derivative(&self) -> ZPoly {
        Self::build(|out| unsafe { fmpz_poly_derivative(out, &self.0) })
    }

    pub(crate) fn shift(&self, by: i64) -> ZPoly {
        let by = Integer::from(by);
        Self::build(|out| unsafe { fmpz_poly_taylor_shift(out, &self.0, &by.0) })
    }

    pub(crate) fn evaluate(&self, point: &Rational) -> Rational {
        Rational::build(|out| unsafe {
            match point.denominator().is_one() {
                true => fmpz_poly_evaluate_fmpz(&raw mut (*out).num, &self.0, &point.0.num),
                false => fmpz_poly_evaluate_fmpq(out, &self.0, &point.0),
            }
        })
    }

    /// The primitive irreducible factors, with their multiplicities.
    pub(crate) fn factor(&self) -> Vec<(ZPoly, i64)> {
        let mut found = fmpz_poly_factor_struct::default();
        unsafe {
            fmpz_poly_factor_init(&mut found);
            fmpz_poly_factor(&mut found, &self.0);
            let copy =
                |i| (Self::build(|out| fmpz_poly_set(out, found.p.add(i))), *found.exp.add(i));
            let factors = (0..found.num as usize).map(copy).collect();
            fmpz_poly_factor_clear(&mut found);
            factors
        }
    }
}

impl Domain for ZPoly {
    fn constant(value: &Integer) -> Self {
        Self::build(|out| unsafe { fmpz_poly_set_fmpz(out, &value.0) })
    }

    fn integers(&self) -> &[Integer] {
        self.coefficients()
    }

    fn is_constant(&self) -> bool {
        self.0.length <= 1
    }

    fn leads_negative(&self) -> bool {
        self.coefficients().last().is_some_and(Integer::is_negative)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn polynomial_gcd(&self, other: &Self) -> Self {
        Self::build(|out| unsafe { fmpz_poly_gcd(out, &self.0, &other.0) })
    }

    fn divide_exactly(&self, divisor: &Self) -> Self {
        match divisor.coefficients() {
            [] => panic!("division by zero"),
            [c] => Self::build(|out| unsafe { fmpz_poly_scalar_divexact_fmpz(out, &self.0, &c.0) }),
            _ => Self::build(|out| unsafe { fmpz_poly_divexact(out, &self.0, &divisor.0) }),
        }
    }

    fn rescaled(self, up: &Integer, down: &Integer) -> Self {
        unsafe { Integer::rescale(self.0.coeffs, self.0.length, up, down) };
        self
    }
}

impl Ord for ZPoly {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (self.0.length, self.coefficients()).cmp(&(other.0.length, other.coefficients()))
    }
}
