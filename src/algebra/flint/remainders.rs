//! From residues back to integers and rational numbers.

use super::{Integer, Rational};
use flint3_sys::*;

pub(crate) fn is_prime(n: u32) -> bool {
    unsafe { n_is_prime(n.into()) != 0 }
}

/// The Chinese remainder theorem for one list of primes.
pub(crate) struct Remainders {
    plan: fmpz_multi_CRT_struct,
    count: usize,
    modulus: Integer,
}

impl Remainders {
    /// Panics unless there are primes, and they differ.
    pub(crate) fn new(primes: &[u32]) -> Remainders {
        assert!(!primes.is_empty(), "no primes");
        let moduli: Vec<_> = primes.iter().map(|&p| Integer::from(i64::from(p))).collect();
        let modulus = moduli.iter().fold(Integer::from(1), |product, p| product * p);
        let mut new = Remainders { plan: Default::default(), count: primes.len(), modulus };
        let coprime = unsafe {
            fmpz_multi_CRT_init(&mut new.plan);
            fmpz_multi_CRT_precompute(&mut new.plan, moduli.as_ptr().cast(), new.count as slong)
        };
        assert!(coprime != 0, "a prime is repeated");
        new
    }

    /// The product of the primes.
    pub(crate) fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The integer nearest to 0 with these residues, one for each prime.
    pub(crate) fn integer(&self, residues: impl Iterator<Item = u32>) -> Integer {
        let residues: Vec<_> = residues.map(|r| Integer::from(i64::from(r))).collect();
        assert_eq!(residues.len(), self.count, "one residue for each prime");
        Integer::build(|out| unsafe {
            fmpz_multi_CRT_precomp(out, &self.plan, residues.as_ptr().cast(), 1);
        })
    }

    /// The fraction congruent to `residue` whose parts are both below the root of half the modulus.
    pub(crate) fn rational(&self, residue: &Integer) -> Option<Rational> {
        let positive = Integer::build(|out| unsafe { fmpz_mod(out, &residue.0, &self.modulus.0) });
        let mut found = false;
        let value = Rational::build(|out| {
            found = unsafe { fmpq_reconstruct_fmpz(out, &positive.0, &self.modulus.0) } != 0;
        });
        found.then_some(value)
    }
}

impl Drop for Remainders {
    fn drop(&mut self) {
        unsafe { fmpz_multi_CRT_clear(&mut self.plan) }
    }
}
