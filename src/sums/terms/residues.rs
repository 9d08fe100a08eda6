//! Values of sums and products modulo a prime. Exact ones grow to tens of thousands of digits.

use crate::{Expr, Letter, Product, Word};
use std::collections::BTreeMap;
use sumflow_algebra::modular::Prime;
use sumflow_algebra::{Fraction, Var};

/// Tabulates each sum and product once, at the indices from 0 to below an end.
///
/// A method gives `None` for what has no residue: a pole, a symbol, an algebraic number or a trace.
pub struct Residues {
    prime: Prime,
    end: usize,
    products: BTreeMap<Product, Vec<u32>>,
    summands: BTreeMap<Letter, Vec<u32>>,
    sums: BTreeMap<Word, Vec<u32>>,
}

impl Residues {
    /// Empty tables. The end must be at least 1.
    pub fn new(prime: Prime, end: usize) -> Residues {
        let (products, summands, sums) = Default::default();
        Residues { prime, end, products, summands, sums }
    }

    /// An expression, from the index `first` on.
    pub fn expr(&mut self, expr: &Expr, first: usize) -> Option<Vec<u32>> {
        let (p, mut total) = (self.prime, vec![0; self.end - first]);
        for (term, coefficient) in expr.0.iter() {
            term.constants.is_one().then_some(())?;
            let outer = self.hypergeometric(coefficient, &term.product, first)?;
            p.add_products(&mut total, &outer, &self.sum(&term.word)?[first..]);
        }
        Some(total)
    }

    /// r(n), from the index `first` on.
    pub fn rational(&self, r: &Fraction, first: usize) -> Option<Vec<u32>> {
        let p = self.prime;
        let points = p.factors((first..self.end).map(|n| p.reduce(n as i64)));
        let (up, down) = r.split(Var::N);
        let values = |poly| Some(p.evaluate(&p.polynomial(poly)?, &points));
        p.quotients(values(&up)?, &values(&down)?)
    }

    /// r(n) h(n), from the index `first` on.
    pub fn hypergeometric(&mut self, r: &Fraction, h: &Product, first: usize) -> Option<Vec<u32>> {
        let p = self.prime;
        if !self.products.contains_key(h) {
            h.trace().is_none().then_some(())?;
            let table = accumulate(1, self.rational(h.ratio(), 1)?.into_iter(), |a, b| p.mul(a, b));
            self.products.insert(h.clone(), table);
        }
        let values = self.rational(r, first)?.into_iter();
        Some(values.zip(&self.products[h][first..]).map(|(r, &h)| p.mul(r, h)).collect())
    }

    /// S_w(n), from 0 on.
    pub fn sum(&mut self, word: &Word) -> Option<&[u32]> {
        if !self.sums.contains_key(word) {
            let table = match word.split() {
                None => vec![1; self.end],
                Some((letter, inner)) => self.nest(letter, inner)?,
            };
            self.sums.insert(word.clone(), table);
        }
        Some(&self.sums[word])
    }

    fn nest(&mut self, letter: &Letter, inner: &Word) -> Option<Vec<u32>> {
        if !self.summands.contains_key(letter) {
            let table = self.hypergeometric(letter.rational(), letter.product(), 1)?;
            self.summands.insert(letter.clone(), table);
        }
        self.sum(inner)?;
        let (p, pairs) = (self.prime, self.summands[letter].iter().zip(&self.sums[inner][1..]));
        Some(accumulate(0, pairs.map(|(&a, &b)| p.mul(a, b)), |a, b| p.add(a, b)))
    }
}

fn accumulate(
    empty: u32,
    terms: impl Iterator<Item = u32>,
    join: impl Fn(u32, u32) -> u32,
) -> Vec<u32> {
    let partial = terms.scan(empty, |total, term| {
        *total = join(*total, term);
        Some(*total)
    });
    std::iter::once(empty).chain(partial).collect()
}
