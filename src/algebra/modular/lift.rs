//! Recovers fractions with one common denominator from their residues modulo primes.
//!
//! The first fractions reveal the denominator. The others are then integers, which take half as
//! many primes as fractions do. A wrong answer has a chance of about 2^-40 for each entry.

use super::Prime;
use crate::Integer;
use crate::flint::Remainders;

/// A number counts as recovered once it is this many bits shorter than the primes' product.
const SPARE_BITS: u64 = 40;

/// The numerators and their denominator, from lists of equal length; `None` if the primes are too
/// few. That is noticed soonest if the smallest entries come first, and the largest next.
pub fn lift(images: &[(Prime, Vec<u32>)]) -> Option<(Vec<Integer>, Integer)> {
    let count = images.first()?.1.len();
    let primes: Vec<_> = images.iter().map(|image| image.0).collect();
    let remainders = Remainders::new(&Vec::from_iter(primes.iter().map(|p| p.get())));
    let room = remainders.modulus().bits().checked_sub(SPARE_BITS)?;
    let (mut numerators, mut denominator) = (Vec::<Integer>::new(), Integer::from(1));
    let mut scales = vec![1; primes.len()];
    for entry in 0..count {
        let scaled =
            images.iter().zip(&scales).map(|((p, image), &scale)| p.mul(image[entry], scale));
        let mut value = remainders.integer(scaled);
        if value.bits() > room {
            let fraction = remainders.rational(&value)?;
            let (up, down) = (fraction.numerator(), fraction.denominator());
            if up.bits() + down.bits() > room {
                return None;
            }
            numerators.iter_mut().for_each(|known| *known *= down);
            denominator *= down;
            scales = primes.iter().map(|p| p.integer(&denominator)).collect();
            value = up.clone();
        }
        numerators.push(value);
    }
    Some((numerators, denominator))
}
