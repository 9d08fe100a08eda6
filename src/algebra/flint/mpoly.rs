//! Polynomials in all of [`Var`] over the integers.
//!
//! The order is lexicographic with the last generator most significant, so that dividing by a
//! generator's minimal polynomial lowers the degree in that generator.

use super::quotient::Domain;
use super::{Integer, ZPoly};
use crate::Var;
use flint3_sys::*;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// A monomial's exponents, by [`Var::index`].
pub(crate) type Exponents = [u64; Var::COUNT];

struct Context(fmpz_mpoly_ctx_struct);

// FLINT only reads a context after its initialization.
unsafe impl Send for Context {}
unsafe impl Sync for Context {}

fn context() -> *const fmpz_mpoly_ctx_struct {
    static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
        let mut raw = fmpz_mpoly_ctx_struct::default();
        unsafe { fmpz_mpoly_ctx_init(&mut raw, Var::COUNT as slong, ordering_t_ORD_LEX) };
        Context(raw)
    });
    &CONTEXT.0
}

fn slot(var: Var) -> slong {
    (Var::COUNT - 1 - var.index()) as slong
}

/// Defines FLINT's functions again with the one context supplied.
macro_rules! in_context {
    ($($name:ident = $function:ident($($argument:ident),*);)*) => {$(
        unsafe fn $name(out: *mut fmpz_mpoly_struct $(, $argument: *const fmpz_mpoly_struct)*) {
            unsafe { $function(out, $($argument,)* context()) }
        }
    )*};
}

in_context! {
    init = fmpz_mpoly_init();
    clear = fmpz_mpoly_clear();
    set = fmpz_mpoly_set(a);
    negate = fmpz_mpoly_neg(a);
    plus = fmpz_mpoly_add(a, b);
    minus = fmpz_mpoly_sub(a, b);
}

/// Takes the polynomials inside two [`MPoly`]s.
unsafe fn times(out: *mut fmpz_mpoly_struct, a: &fmpz_mpoly_struct, b: &fmpz_mpoly_struct) {
    let whole = |raw| unsafe { &*std::ptr::from_ref::<fmpz_mpoly_struct>(raw).cast::<MPoly>() };
    let is_dense = super::kronecker::is_dense_product(whole(a), whole(b));
    unsafe {
        if !is_dense || fmpz_mpoly_mul_dense(out, a, b, context()) == 0 {
            fmpz_mpoly_mul(out, a, b, context());
        }
    }
}

#[repr(transparent)]
pub(crate) struct MPoly(fmpz_mpoly_struct);

flint_value!(MPoly(fmpz_mpoly_struct): init clear set);
flint_operators!(MPoly: Add add plus, Sub sub minus, Mul mul times; negate);
ordered!(MPoly);

impl MPoly {
    pub(crate) fn from_univariate(poly: &ZPoly, var: Var) -> MPoly {
        Self::build(|out| unsafe { fmpz_mpoly_set_fmpz_poly(out, &poly.0, slot(var), context()) })
    }

    /// The same polynomial, given that it holds no other variable.
    pub(crate) fn to_univariate(&self, var: Var) -> ZPoly {
        ZPoly::build(|out| unsafe {
            let done = fmpz_mpoly_get_fmpz_poly(out, &self.0, slot(var), context());
            assert!(done != 0, "an exponent is too large");
        })
    }

    pub(crate) fn from_terms(terms: impl Iterator<Item = (Integer, Exponents)>) -> MPoly {
        Self::build(|out| unsafe {
            for (coefficient, mut exponents) in terms {
                exponents.reverse();
                fmpz_mpoly_push_term_fmpz_ui(out, &coefficient.0, exponents.as_ptr(), context());
            }
            fmpz_mpoly_sort_terms(out, context());
            fmpz_mpoly_combine_like_terms(out, context());
        })
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Integer, Exponents)> {
        assert!(self.0.bits <= 64, "an exponent is too large");
        self.integers().iter().enumerate().map(|(i, coefficient)| {
            let mut exponents = [0; Var::COUNT];
            let out = exponents.as_mut_ptr();
            unsafe { fmpz_mpoly_get_term_exp_ui(out, &self.0, i as slong, context()) };
            exponents.reverse();
            (coefficient, exponents)
        })
    }

    /// The variables that occur, as bits by [`Var::index`].
    pub(crate) fn used(&self) -> u32 {
        assert!(self.0.bits <= 64, "an exponent is too large");
        // The exponents are packed into words, the lowest variable in the lowest bits.
        let (bits, fields) = (self.0.bits as usize, 64 / self.0.bits as usize);
        let words = Var::COUNT.div_ceil(fields);
        let mut any = [0; Var::COUNT];
        for term in 0..self.0.length as usize {
            let exponents = unsafe { self.0.exps.add(term * words) };
            (0..words).for_each(|word| any[word] |= unsafe { *exponents.add(word) });
        }
        let mut mask = 0;
        for (word, mut rest) in any.into_iter().enumerate().take(words) {
            let mut index = word * fields;
            while rest != 0 {
                mask |= u32::from(rest << (64 - bits) != 0) << index;
                (rest, index) = (rest.unbounded_shr(bits as u32), index + 1);
            }
        }
        mask
    }

    pub(crate) fn degree(&self, var: Var) -> i64 {
        unsafe { fmpz_mpoly_degree_si(&self.0, slot(var), context()) }
    }

    pub(crate) fn coefficient(&self, var: Var, power: u64) -> MPoly {
        Self::build(|out| unsafe {
            fmpz_mpoly_get_coeff_vars_ui(out, &self.0, &slot(var), &power, 1, context());
        })
    }

    pub(crate) fn derivative(&self, var: Var) -> MPoly {
        Self::build(|out| unsafe { fmpz_mpoly_derivative(out, &self.0, slot(var), context()) })
    }

    /// The polynomial in `var` that goes with each monomial in the other variables.
    pub(crate) fn components(&self, var: Var) -> BTreeMap<Exponents, ZPoly> {
        let mut components = BTreeMap::<Exponents, ZPoly>::new();
        for (coefficient, mut exponents) in self.terms() {
            let power = std::mem::take(&mut exponents[var.index()]) as slong;
            let part = components.entry(exponents).or_default();
            unsafe { fmpz_poly_set_coeff_fmpz(&mut part.0, power, &coefficient.0) };
        }
        components
    }

    /// Applies a linear map of polynomials in `var`.
    pub(crate) fn map_components(&self, var: Var, map: impl Fn(&ZPoly) -> ZPoly) -> MPoly {
        let mut terms = Vec::new();
        for (mut exponents, part) in self.components(var) {
            for (power, coefficient) in (0..).zip(map(&part).coefficients()) {
                exponents[var.index()] = power;
                terms.extend((!coefficient.is_zero()).then(|| (coefficient.clone(), exponents)));
            }
        }
        Self::from_terms(terms.into_iter())
    }

    /// The remainder by a polynomial whose leading coefficient is 1.
    pub(crate) fn remainder(&self, divisor: &MPoly) -> MPoly {
        assert!(divisor.integers().first().is_some_and(Integer::is_one));
        let mut quotient = MPoly::default();
        Self::build(|out| unsafe {
            fmpz_mpoly_divrem(&mut quotient.0, out, &self.0, &divisor.0, context());
        })
    }

    pub(crate) fn resultant(&self, other: &MPoly, var: Var) -> MPoly {
        Self::build(|out| unsafe {
            let done = fmpz_mpoly_resultant(out, &self.0, &other.0, slot(var), context());
            assert!(done != 0, "FLINT could not take a resultant");
        })
    }

    /// The primitive irreducible factors, with their multiplicities.
    pub(crate) fn factor(&self) -> Vec<(MPoly, i64)> {
        let mut found = fmpz_mpoly_factor_struct::default();
        unsafe {
            fmpz_mpoly_factor_init(&mut found, context());
            let done = fmpz_mpoly_factor(&mut found, &self.0, context());
            let copy =
                |i| (Self::build(|out| set(out, found.poly.add(i))), fmpz_get_si(found.exp.add(i)));
            let factors = (0..found.num as usize).map(copy).collect();
            fmpz_mpoly_factor_clear(&mut found, context());
            assert!(done != 0, "FLINT could not factor a polynomial");
            factors
        }
    }
}

impl Domain for MPoly {
    fn constant(value: &Integer) -> Self {
        Self::build(|out| unsafe { fmpz_mpoly_set_fmpz(out, &value.0, context()) })
    }

    fn integers(&self) -> &[Integer] {
        unsafe { Integer::slice(self.0.coeffs, self.0.length) }
    }

    fn is_constant(&self) -> bool {
        unsafe { fmpz_mpoly_is_fmpz(&self.0, context()) != 0 }
    }

    fn leads_negative(&self) -> bool {
        self.integers().first().is_some_and(Integer::is_negative)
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
        // A denominator in one variable is the usual case, and needs no multivariate gcd.
        for (single, rest) in [(self, other), (other, self)] {
            if single.used().is_power_of_two() && !rest.is_zero() {
                let var = Var(single.used().trailing_zeros() as u8);
                let parts = rest.components(var).into_values();
                let gcd = parts.fold(single.to_univariate(var), |gcd, part| gcd.gcd(&part));
                return Self::from_univariate(&gcd, var);
            }
        }
        Self::build(|out| unsafe {
            let done = fmpz_mpoly_gcd(out, &self.0, &other.0, context());
            assert!(done != 0, "FLINT could not take a gcd");
        })
    }

    fn divide_exactly(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        if let Some(quotient) = super::kronecker::dense_quotient(self, divisor) {
            return quotient;
        }
        Self::build(|out| unsafe {
            let exact = fmpz_mpoly_divides(out, &self.0, &divisor.0, context());
            assert!(exact != 0, "a division left a remainder");
        })
    }

    fn rescaled(self, up: &Integer, down: &Integer) -> Self {
        unsafe { Integer::rescale(self.0.coeffs, self.0.length, up, down) };
        self
    }
}

impl Ord for MPoly {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        unsafe { fmpz_mpoly_cmp(&self.0, &other.0, context()) }.cmp(&0)
    }
}
