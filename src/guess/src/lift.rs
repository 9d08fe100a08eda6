//! Recovers an operator with integer coefficients from its images modulo primes.
//!
//! The images are monic, so the coefficients are fractions with one common denominator. The highest
//! powers have the smallest coefficients and reveal it early. The others are then integers, which
//! take half as many primes as fractions do.

use crate::divisor::Operator;
use sumflow_algebra::modular::Prime;
use sumflow_algebra::{Integer, Poly, Remainders};

/// A number counts as recovered once it is this many bits shorter than the modulus.
const SPARE_BITS: u64 = 40;

/// The operator without a common factor, or `None` if the primes are too few.
pub(crate) fn lift(images: &[(Prime, Operator)]) -> Option<Vec<Poly>> {
    let primes: Vec<_> = images.iter().map(|image| image.0).collect();
    let remainders = Remainders::new(&primes);
    let room = remainders.modulus().bits().checked_sub(SPARE_BITS)?;
    let (shifts, powers) = (images[0].1.len(), images[0].1[0].len());

    let mut numerators = vec![vec![Integer::default(); powers]; shifts];
    let mut denominator = Integer::from(1);
    let mut scales = vec![1; primes.len()];
    // After the highest power come the lowest, which fail first if primes are missing.
    for power in std::iter::once(powers - 1).chain(0..powers - 1) {
        for shift in (0..shifts).rev() {
            let scaled = |((p, image), &scale): (&(Prime, Operator), &u32)| {
                p.mul(image[shift][power], scale)
            };
            let mut value = remainders.integer(images.iter().zip(&scales).map(scaled));
            if value.bits() > room {
                let fraction = remainders.rational(&value)?;
                let (up, down) = (fraction.numerator(), fraction.denominator());
                if up.bits() + down.bits() > room {
                    return None;
                }
                numerators.iter_mut().flatten().for_each(|known| *known *= down);
                denominator *= down;
                scales = primes.iter().map(|p| p.integer(&denominator)).collect();
                value = up.clone();
            }
            numerators[shift][power] = value;
        }
    }
    let polynomial =
        |integers: Vec<Integer>| Poly::new(integers.into_iter().map(Into::into).collect());
    Some(numerators.into_iter().map(polynomial).collect())
}
