//! Dense polynomials in several variables, multiplied and divided by way of one variable.
//!
//! FLINT divides them term by term, in quadratic time. It multiplies them that way for too long,
//! since it does not reckon with exponent vectors as wide as ours.

use super::quotient::Domain;
use super::{Exponents, MPoly, ZPoly};
use crate::{Integer, Var};

/// With fewer terms in the divisor, or more places than this for each term, FLINT is faster.
const FEWEST_TERMS: usize = 100;
const PLACES_PER_TERM: u64 = 8;

/// Whether a product has so many pairs of terms for each of its places that packing pays.
pub(crate) fn is_dense_product(a: &MPoly, b: &MPoly) -> bool {
    let (left, right) = (a.integers().len() as u64, b.integers().len() as u64);
    let places = || {
        let widths =
            Var::among(a.used() | b.used()).map(|var| (a.degree(var) + b.degree(var) + 1) as u64);
        widths.fold(PLACES_PER_TERM, u64::saturating_mul)
    };
    left.min(right) > 2 * PLACES_PER_TERM && places() < left * right
}

/// Replaces the variables by powers of one, far enough apart to tell the quotient's terms again.
/// `None` where that does not pay. The quotient must be a polynomial.
pub(crate) fn dense_quotient(a: &MPoly, b: &MPoly) -> Option<MPoly> {
    (b.integers().len() >= FEWEST_TERMS).then_some(())?;
    let (mut strides, mut places, mut length) = (Vec::new(), 1u64, 1u64);
    for var in Var::among(a.used()) {
        strides.push((var.index(), places));
        length = length.checked_add(places.checked_mul(a.degree(var) as u64)?)?;
        places = places.checked_mul(u64::try_from(a.degree(var) - b.degree(var) + 1).ok()?)?;
    }
    (length <= PLACES_PER_TERM * a.integers().len() as u64).then_some(())?;
    let packed = |poly: &MPoly| {
        let mut coefficients = vec![Integer::default(); length as usize];
        for (c, exponents) in poly.terms() {
            coefficients
                [strides.iter().map(|&(i, stride)| exponents[i] * stride).sum::<u64>() as usize] +=
                c;
        }
        ZPoly::new(&coefficients)
    };
    let divisor = Some(packed(b)).filter(|divisor| !divisor.is_zero())?;
    let quotient = packed(a).divide_exactly(&divisor);
    let terms = (0..).zip(quotient.coefficients()).filter(|(_, c)| !c.is_zero()).map(
        |(mut place, c): (u64, _)| {
            let mut exponents: Exponents = [0; Var::COUNT];
            strides
                .iter()
                .rev()
                .for_each(|&(i, stride)| (exponents[i], place) = (place / stride, place % stride));
            (c.clone(), exponents)
        },
    );
    Some(MPoly::from_terms(terms))
}
