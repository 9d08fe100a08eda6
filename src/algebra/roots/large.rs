//! Shortcuts for polynomials of high degree over Q, as guessed recurrences have. All are exact.
//!
//! Such a polynomial is mostly linear factors times one huge irreducible one, which comes back
//! shifted again and again. FLINT would lift its modular factors each time.

use crate::flint::quotient::Domain;
use crate::flint::{NPoly, ZPoly, is_prime};
use crate::modular::Prime;
use crate::{Fraction, Integer, Poly, lift};
use std::cell::RefCell;
use std::collections::VecDeque;

/// Below this degree, the general algorithms are as fast.
const LARGE: usize = 24;
/// How many large irreducible polynomials are remembered, and for which shifts.
const REMEMBERED: usize = 64;
const SHIFTS: std::ops::RangeInclusive<i64> = -48..=48;
/// A divisor's value here divides the value of its multiple, and others hardly ever do.
const PROBE: i64 = 1009;
/// How many primes may try to show that a polynomial is irreducible.
const PATTERNS: usize = 10;

thread_local! {
    /// Irreducible polynomials, each with its values around [`PROBE`]. It changes no result.
    static KNOWN: RefCell<VecDeque<(ZPoly, Vec<Integer>)>> = RefCell::default();
}

/// The primitive irreducible factors with their multiplicities, in any order.
pub(crate) fn factor(poly: &ZPoly) -> Vec<(ZPoly, i64)> {
    if poly.coefficients().len() <= LARGE {
        return poly.factor();
    }
    let (mut rest, mut factors) = (poly.primitive(), Vec::new());
    factors.extend(divide_out(known_divisors(&rest), &mut rest));
    factors.extend(divide_out(linear_divisors(&rest), &mut rest));
    let is_large = |poly: &ZPoly| poly.coefficients().len() > LARGE;
    let new = if is_large(&rest) && is_plainly_irreducible(&rest) {
        vec![(rest, 1)]
    } else {
        rest.factor()
    };
    KNOWN.with_borrow_mut(|known| {
        for (factor, _) in new.iter().filter(|(factor, _)| is_large(factor)) {
            known.push_front((factor.clone(), SHIFTS.map(|s| value(factor, PROBE + s)).collect()));
        }
        known.truncate(REMEMBERED);
    });
    factors.extend(new);
    factors
}

/// A divisor with the same integer roots, mostly without the factors that are hard to split.
pub(crate) fn with_integer_roots(poly: &Poly) -> Poly {
    let Some(whole) = poly.as_rational().filter(|_| poly.degree() >= LARGE as i64) else {
        return poly.clone();
    };
    let mut rest = whole.numerator().primitive();
    let linear = divide_out(linear_divisors(&rest), &mut rest);
    // An integer root is a root modulo every prime.
    let primes = (rest.coefficients().len() as u32..).filter(|&p| is_prime(p));
    match primes.take(3 * PATTERNS).any(|p| NPoly::new(&rest, p).roots().is_empty()) {
        true => linear.iter().map(|(factor, _)| Poly::from(factor)).product(),
        false => poly.clone(),
    }
}

/// The candidates that divide, with the powers that were taken out.
fn divide_out(candidates: Vec<ZPoly>, rest: &mut ZPoly) -> Vec<(ZPoly, i64)> {
    let with_power = candidates.into_iter().map(|candidate| {
        let mut power = 0;
        while let Some(quotient) = rest.divide(&candidate) {
            (*rest, power) = (quotient, power + 1);
        }
        (candidate, power)
    });
    with_power.filter(|factor| factor.1 > 0).collect()
}

fn value(poly: &ZPoly, point: i64) -> Integer {
    poly.evaluate(&point.into()).numerator().clone()
}

/// The shifts of remembered polynomials that are likely to divide.
fn known_divisors(poly: &ZPoly) -> Vec<ZPoly> {
    let probe = value(poly, PROBE);
    let divides = |own: &Integer| !own.is_zero() && probe.div_floor(own) * own == probe;
    KNOWN.with_borrow(|known| {
        let short = known
            .iter()
            .filter(|(factor, _)| factor.coefficients().len() <= poly.coefficients().len());
        let likely = short.flat_map(|(factor, values)| {
            SHIFTS.zip(values).filter(|(_, own)| divides(own)).map(|(shift, _)| factor.shift(shift))
        });
        likely.collect()
    })
}

/// The linear factors with small coefficients that a primitive polynomial has modulo a prime.
fn linear_divisors(poly: &ZPoly) -> Vec<ZPoly> {
    const PRIME: u32 = (1 << 31) - 1;
    let linear = |root: u32| {
        // Euclid's algorithm, stopped halfway, keeps remainder = cofactor * root.
        let (mut previous, mut current) = ((i64::from(PRIME), 0), (i64::from(root), 1));
        while current.0 >= 1 << 15 {
            let quotient = previous.0 / current.0;
            let next = (previous.0 - quotient * current.0, previous.1 - quotient * current.1);
            previous = std::mem::replace(&mut current, next);
        }
        ZPoly::new(&[(-current.0).into(), current.1.into()]).primitive()
    };
    NPoly::new(poly, PRIME).roots().into_iter().map(linear).collect()
}

/// Whether the degrees of the factors modulo some primes leave no degree for a proper factor.
fn is_plainly_irreducible(poly: &ZPoly) -> bool {
    let length = poly.coefficients().len();
    let images = (length as u32..).filter(|&p| is_prime(p)).map(|p| NPoly::new(poly, p));
    let mut possible: Vec<usize> = (1..length - 1).collect();
    images.filter(|image| image.length() == length).take(PATTERNS).any(|image| {
        let mut sums = vec![false; length];
        sums[0] = true;
        for degree in image.factor_degrees() {
            (degree..length).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        possible.retain(|&degree| sums[degree]);
        possible.is_empty()
    })
}

impl Poly {
    /// The quotient by a divisor modulo a polynomial, if the two are coprime.
    ///
    /// It is often far smaller than the divisor's inverse, so it is lifted from primes until it fits.
    pub fn divide_mod(&self, divisor: &Poly, modulus: &Poly) -> Option<Poly> {
        let rational = [self, divisor, modulus].map(Poly::as_rational);
        let ([Some(a), Some(b), Some(m)], true) = (rational, modulus.degree() >= LARGE as i64)
        else {
            return Some((self.modulo(modulus) * divisor.inverse_mod(modulus)?).modulo(modulus));
        };
        let unit =
            Fraction::from(b.denominator().clone()) / Fraction::from(a.denominator().clone());
        let [a, b, m] = [a.numerator(), b.numerator(), m.numerator().primitive()];
        b.gcd(&m).is_constant().then_some(())?;
        let length = m.coefficients().len();
        let images = Prime::all().filter_map(|prime| {
            let [a, b, m] = [&a, &b, &m].map(|poly| NPoly::new(poly, prime.get()));
            let quotient = (m.length() == length).then(|| a.divide_mod(&b, &m))??;
            Some((prime, (0..length - 1).map(|power| quotient.coefficient(power)).collect()))
        });
        let (mut images, mut taken) = (images, Vec::new());
        loop {
            taken.extend(images.by_ref().take(8 + taken.len() / 4));
            let Some((numerators, denominator)) = lift(&taken) else { continue };
            let error = &ZPoly::new(&numerators) * &b - &a * &ZPoly::constant(&denominator);
            if error.divide(&m).is_some() {
                let quotient = Poly::new(numerators.into_iter().map(Fraction::from).collect());
                return Some(quotient.scale(&(unit / Fraction::from(denominator))));
            }
        }
    }
}
