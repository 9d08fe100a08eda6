//! Polynomials in one variable modulo a small prime.

use super::ZPoly;
use flint3_sys::*;

pub(crate) struct NPoly(nmod_poly_struct);

impl NPoly {
    fn zero(prime: ulong) -> NPoly {
        let mut raw = nmod_poly_struct::default();
        unsafe { nmod_poly_init(&mut raw, prime) };
        NPoly(raw)
    }

    /// The image of a polynomial. Panics unless the modulus is prime.
    pub(crate) fn new(poly: &ZPoly, prime: u32) -> NPoly {
        assert!(super::is_prime(prime), "{prime} is no prime");
        let mut image = NPoly::zero(prime.into());
        unsafe { fmpz_poly_get_nmod_poly(&mut image.0, &poly.0) };
        image
    }

    pub(crate) fn length(&self) -> usize {
        self.0.length as usize
    }

    pub(crate) fn coefficient(&self, power: usize) -> u32 {
        unsafe { nmod_poly_get_coeff_ui(&self.0, power as slong) as u32 }
    }

    /// The quotient modulo a polynomial of degree 1 or more, unless the divisor has no inverse.
    pub(crate) fn divide_mod(&self, divisor: &NPoly, modulus: &NPoly) -> Option<NPoly> {
        let prime = self.0.mod_.n;
        assert!(modulus.length() > 1 && [divisor, modulus].iter().all(|p| p.0.mod_.n == prime));
        let [mut inverse, mut quotient] = [prime; 2].map(NPoly::zero);
        unsafe {
            let is_unit = nmod_poly_invmod(&mut inverse.0, &divisor.0, &modulus.0) != 0;
            nmod_poly_mulmod(&mut quotient.0, &self.0, &inverse.0, &modulus.0);
            is_unit.then_some(quotient)
        }
    }

    /// The distinct roots. Panics on 0.
    pub(crate) fn roots(&self) -> Vec<u32> {
        let prime = self.0.mod_.n;
        let factors = self.split(|found| unsafe { nmod_poly_roots(found, &self.0, 0) });
        factors.iter().map(|&(_, constant, _)| ((prime - constant) % prime) as u32).collect()
    }

    /// The degrees of the irreducible factors, each as often as it occurs. Panics on 0.
    pub(crate) fn factor_degrees(&self) -> Vec<usize> {
        let factors = self.split(|found| unsafe {
            nmod_poly_factor(found, &self.0);
        });
        factors.iter().flat_map(|&(degree, _, power)| vec![degree; power]).collect()
    }

    /// The degree, the constant term and the power of each monic factor that `find` gives.
    fn split(&self, find: impl FnOnce(&mut nmod_poly_factor_struct)) -> Vec<(usize, ulong, usize)> {
        assert!(self.length() > 0, "0 has no factors");
        let mut found = nmod_poly_factor_struct::default();
        unsafe {
            nmod_poly_factor_init(&mut found);
            find(&mut found);
            let describe = |i| {
                let (factor, power) = (found.p.add(i), *found.exp.add(i) as usize);
                ((*factor).length as usize - 1, nmod_poly_get_coeff_ui(factor, 0), power)
            };
            let factors = (0..found.num as usize).map(describe).collect();
            nmod_poly_factor_clear(&mut found);
            factors
        }
    }
}

impl Drop for NPoly {
    fn drop(&mut self) {
        unsafe { nmod_poly_clear(&mut self.0) }
    }
}
