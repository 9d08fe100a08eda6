//! Compares a closed form with thousands of moments, modulo primes.
//!
//! Exact sums at such indices have tens of thousands of digits, and would take longer than all the
//! rest. A wrong value passes only if its error is a multiple of the primes' product, about 2^120.

use crate::grid::Grid;
use std::collections::BTreeMap;
use sumflow_algebra::modular::{Factors, Prime};
use sumflow_algebra::{Fraction, Poly, Rational, Var};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Product, Word};

const CHECKING_PRIMES: usize = 4;

/// Primes far from those that guessing takes, each with the moments' residues.
pub(crate) fn checking_primes(moments: &[Rational]) -> Vec<(Prime, Vec<u32>)> {
    let primes = Prime::below(3 << 29).filter_map(|p| Some((p, p.rationals(moments)?)));
    primes.take(CHECKING_PRIMES).collect()
}

/// `None` unless the coefficients are rational numbers with residues.
pub(crate) fn polynomial_values(prime: Prime, p: &Poly, points: &Factors) -> Option<Vec<u32>> {
    let rational = |c: &Fraction| c.as_rational().cloned();
    let coefficients: Vec<_> = p.coefficients().iter().map(rational).collect::<Option<_>>()?;
    Some(prime.evaluate(&prime.rationals(&coefficients)?, points))
}

/// The first index at which a closed form differs from the moments at `from`, `from + 1`, ...
pub fn first_difference(closed: &Expr, moments: &[Rational], from: i64) -> Option<i64> {
    let mut evaluator = Evaluator::default();
    let mut differs = |&i: &usize| {
        let moment = Constant::term(Monomial::default(), moments[i].clone().into());
        evaluator.value(closed, from + i as i64) != Some(moment)
    };
    // Sums are tabulated from 0 on. The first values are cheap to compare exactly, too.
    let exact = moments.len().min(from.min(0).unsigned_abs() as usize + 4);
    let compare = |(prime, residues): (Prime, Vec<u32>)| {
        let first = usize::try_from(from + exact as i64).ok()?;
        let values = Tables::new(prime, first + residues.len()).values(closed, first)?;
        Some(values.iter().zip(&residues).position(|(a, b)| a != b).map(|i| exact + i))
    };
    let position = (0..exact).find(&mut differs).or_else(|| {
        let modular = checking_primes(&moments[exact..]).into_iter().map(compare);
        match modular.collect::<Option<Vec<_>>>() {
            Some(positions) => positions.into_iter().flatten().min(),
            // Algebraic numbers have no residues.
            None => (exact..moments.len()).find(&mut differs),
        }
    });
    position.map(|i| from + i as i64)
}

/// The residues of sums and products at the indices from 0 to below `end`.
struct Tables {
    prime: Prime,
    end: usize,
    products: BTreeMap<Product, Vec<u32>>,
    sums: BTreeMap<Word, Vec<u32>>,
}

impl Tables {
    fn new(prime: Prime, end: usize) -> Tables {
        Tables { prime, end, products: BTreeMap::new(), sums: BTreeMap::new() }
    }

    /// The values from the index `first` on.
    fn values(&mut self, expr: &Expr, first: usize) -> Option<Vec<u32>> {
        let (p, mut total) = (self.prime, vec![0; self.end - first]);
        for (term, coefficient) in expr.0.iter() {
            term.constants.is_one().then_some(())?;
            let values = self.term(coefficient, &term.product, &term.word, first)?;
            p.add_multiple(&mut total, &values, p.factor(1));
        }
        Some(total)
    }

    fn term(&mut self, r: &Fraction, h: &Product, word: &Word, first: usize) -> Option<Vec<u32>> {
        let (p, mut values) = (self.prime, self.rational(r, first)?);
        let mut multiply = |table: &[u32]| {
            values
                .iter_mut()
                .zip(&table[first..])
                .for_each(|(value, &by)| *value = p.mul(*value, by));
        };
        multiply(self.product(h)?);
        multiply(self.sum(word)?);
        Some(values)
    }

    fn rational(&self, r: &Fraction, first: usize) -> Option<Vec<u32>> {
        let prime = self.prime;
        let points = Grid { prime, first: first as i64, step: 1 }.points(self.end - first);
        let (up, down) = r.split(Var::N);
        let values = |p| polynomial_values(prime, p, &points);
        prime.quotients(values(&up)?, &values(&down)?)
    }

    fn product(&mut self, h: &Product) -> Option<&[u32]> {
        if !self.products.contains_key(h) {
            let table = accumulate(1, self.rational(h.ratio(), 1)?, |a, b| self.prime.mul(a, b));
            self.products.insert(h.clone(), table);
        }
        Some(&self.products[h])
    }

    fn sum(&mut self, word: &Word) -> Option<&[u32]> {
        if !self.sums.contains_key(word) {
            let table = match word.split() {
                None => vec![1; self.end],
                Some((letter, inner)) => {
                    let summands = self.term(letter.rational(), letter.product(), inner, 1)?;
                    accumulate(0, summands, |a, b| self.prime.add(a, b))
                }
            };
            self.sums.insert(word.clone(), table);
        }
        Some(&self.sums[word])
    }
}

fn accumulate(empty: u32, terms: Vec<u32>, join: impl Fn(u32, u32) -> u32) -> Vec<u32> {
    let mut table = vec![empty];
    terms.into_iter().for_each(|term| table.push(join(table[table.len() - 1], term)));
    table
}
