//! The rational functions of n in their basis of partial fractions, n^j and n^j/q^m, by number.

use super::numbering::Numbered;
use crate::PartialFractions;
use crate::summation::partial_fractions::Factored;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Var};

/// Up to this degree, a numerator is cheaper to take apart power by power, from what is known.
const LOW_DEGREE: i64 = 8;

/// Basis functions, each with a coefficient that is free of n.
pub(super) type Parts = Arc<[(u32, Fraction)]>;

/// The function 1 is 0, in the basis and among the factors.
pub(super) struct Rationals {
    pub basis: Numbered<Fraction>,
    /// The functions that others have been multiplied by.
    pub factors: Numbered<Fraction>,
    factored: Factored,
    /// For a monic denominator, the parts of each power of n over it.
    over: BTreeMap<Poly, Vec<Parts>>,
    products: FxHashMap<(u32, u32), Parts>,
    shifts: FxHashMap<(u32, i64), Parts>,
    /// For some basis functions: their common denominator, and their numerators over it.
    common: FxHashMap<Vec<u32>, (Fraction, Vec<Poly>)>,
}

impl Default for Rationals {
    fn default() -> Self {
        let (factored, over, products, shifts, common) = Default::default();
        let [basis, factors] = [(); 2].map(|()| Numbered::starting_with(Fraction::one()));
        Rationals { basis, factors, factored, over, products, shifts, common }
    }
}

impl Rationals {
    /// Takes a function apart.
    pub fn parts(&mut self, rational: &Fraction) -> Vec<(u32, Fraction)> {
        if !rational.depends_on(Var::N) {
            return Vec::from_iter((!rational.is_zero()).then(|| (0, rational.clone())));
        }
        let (numerator, denominator) = rational.split(Var::N);
        if numerator.degree() > LOW_DEGREE {
            return self.decomposed(rational);
        }
        let (unit, denominator) = (denominator.leading().pow(-1), denominator.monic());
        let mut sum = Combination::default();
        for power in 0..=numerator.degree() {
            let factor = numerator.coefficient(power) * &unit;
            self.power_over(power, &denominator)
                .iter()
                .for_each(|(part, c)| sum.add_term(*part, c * &factor));
        }
        sum.into_iter().collect()
    }

    fn power_over(&mut self, power: i64, denominator: &Poly) -> Parts {
        if let Some(known) = self.over.get(denominator).and_then(|all| all.get(power as usize)) {
            return known.clone();
        }
        let parts: Parts = self
            .decomposed(&(Fraction::var(Var::N).pow(power) / denominator.to_fraction(Var::N)))
            .into();
        // The powers are asked for in order.
        self.over.entry(denominator.clone()).or_default().push(parts.clone());
        parts
    }

    fn decomposed(&mut self, rational: &Fraction) -> Vec<(u32, Fraction)> {
        let (n, mut split) = (Fraction::var(Var::N), PartialFractions::default());
        split.add(rational, &mut self.factored);
        let mut digits = vec![(split.polynomial, Fraction::one())];
        for (factor, pole) in split.poles {
            let mut rest = pole.numerator;
            for order in (1..=pole.order).rev() {
                let digit;
                (rest, digit) = rest.div_rem(&factor);
                digits.push((digit, factor.to_fraction(Var::N).pow(-order)));
            }
        }
        let terms = digits.iter().flat_map(|(digit, below)| {
            Combination::from(digit).into_iter().map(move |(j, c)| (j, below, c))
        });
        terms.map(|(j, below, c)| (self.basis.number(&(n.pow(j) * below)), c)).collect()
    }

    /// Puts a function together. The parts must be in order.
    pub fn sum<'a>(
        &mut self,
        parts: impl Iterator<Item = (u32, &'a Fraction)> + Clone,
    ) -> Fraction {
        let numbers = Vec::from_iter(parts.clone().map(|part| part.0));
        if numbers.len() == 1 {
            return parts.map(|(part, c)| c * &self.basis[part]).sum();
        }
        let (unit, numerators) = self.common.entry(numbers).or_insert_with_key(|numbers| {
            let unit = Fraction::content(numbers.iter().map(|&part| &self.basis[part]))
                .denominator()
                .pow(-1);
            let numerators =
                numbers.iter().map(|&part| (&self.basis[part] / &unit).split(Var::N).0).collect();
            (unit, numerators)
        });
        let numerator =
            parts.zip(&*numerators).fold(Poly::zero(), |sum, ((_, c), own)| sum + own.scale(c));
        numerator.to_fraction(Var::N) * &*unit
    }

    /// A basis function times one of the factors.
    pub fn times(&mut self, part: u32, factor: u32) -> Parts {
        if let Some(known) = self.products.get(&(part, factor)) {
            return known.clone();
        }
        let parts = self.parts(&(&self.basis[part] * &self.factors[factor]));
        self.products.entry((part, factor)).or_insert(parts.into()).clone()
    }

    /// A basis function at n + `by`.
    pub fn shift(&mut self, part: u32, by: i64) -> Parts {
        if let Some(known) = self.shifts.get(&(part, by)) {
            return known.clone();
        }
        let parts = self.parts(&self.basis[part].shift(Var::N, by));
        self.shifts.entry((part, by)).or_insert(parts.into()).clone()
    }
}
