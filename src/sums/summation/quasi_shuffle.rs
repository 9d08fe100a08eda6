//! The product of two sums, by the quasi-shuffle
//! S_{au} S_{bv} = Sum[a S_u S_{bv} + b S_{au} S_v - a b S_u S_v].
//!
//! Where a b is no letter, summation reduces it, so this holds for every alphabet.

use crate::{Expr, Letter, Monomial, Product, Summer, Term, Word};
use std::collections::BTreeMap;
use std::ops::Mul;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Undecided, Var};

/// Multiplies expressions, and keeps the products of words that it has made.
#[derive(Default)]
pub struct Multiplier {
    products: BTreeMap<(Word, Word), Rc<Expr>>,
    merged: BTreeMap<(Letter, Letter), Option<Combination<Letter>>>,
    summer: Summer,
}

impl Multiplier {
    /// The product, in normal form. Panics where [`Multiplier::try_multiply`] fails.
    pub fn multiply(&mut self, left: &Expr, right: &Expr) -> Expr {
        if left.has_traces() || right.has_traces() {
            return self.try_multiply(left, right).expect("the roots fit the tower");
        }
        let mut result = Combination::default();
        for (a, r) in left.0.iter() {
            for (b, s) in right.0.iter() {
                let (product, constants) =
                    (a.product.times(&b.product), a.constants.times(&b.constants));
                result.extend(
                    self.words(&a.word, &b.word).times_term(&(r * s), &product, &constants).0,
                );
            }
        }
        Expr(result)
    }

    /// The product. Traces are written out, unless the other factor has neither sums nor traces.
    pub fn try_multiply(&mut self, left: &Expr, right: &Expr) -> Result<Expr, Undecided> {
        let (traced, other) = if left.has_traces() { (left, right) } else { (right, left) };
        if !traced.has_traces() {
            return Ok(self.multiply(left, right));
        }
        if other.0.keys().any(|term| term.word.depth() > 0 || term.has_traces()) {
            return Ok(self.multiply(&left.over_tower()?, &right.over_tower()?));
        }
        let parts =
            other.0.iter().map(|(term, r)| traced.times_term(r, &term.product, &term.constants));
        Expr(parts.flat_map(|part| part.0).collect()).settled()
    }

    pub(crate) fn words(&mut self, left: &Word, right: &Word) -> Rc<Expr> {
        let (Some((a, u)), Some((b, v))) = (left.split(), right.split()) else {
            return Rc::new(left.max(right).clone().into());
        };
        let key = (left.min(right).clone(), left.max(right).clone());
        if let Some(known) = self.products.get(&key) {
            return known.clone();
        }
        let mut result = Combination::default();
        for (letter, inner) in [(a, self.words(u, right)), (b, self.words(left, v))] {
            let letters = Combination::term(letter.clone(), Fraction::one());
            result.extend(self.nest(letter.rational(), letter.product(), Some(letters), &inner).0);
        }
        let (rational, product) = (a.rational() * b.rational(), a.product().times(b.product()));
        let (merged, inner) = (self.merged(a, b), self.words(u, v));
        result.add_scaled(&self.nest(&rational, &product, merged, &inner).0, &(-1).into());
        let result = Rc::new(Expr(result));
        self.products.insert(key, result.clone());
        result
    }

    /// The product of two letters in letters, unless part of it telescopes.
    pub(crate) fn merged(&mut self, a: &Letter, b: &Letter) -> Option<Combination<Letter>> {
        let merged = self.merged.entry((a.clone(), b.clone())).or_insert_with(|| {
            let (g, letters) =
                self.summer.reduce(&(a.rational() * b.rational()), &a.product().times(b.product()));
            g.is_zero().then_some(letters)
        });
        merged.clone()
    }

    /// Sum[r h inner, {k, 1, n}], where `letters` is r h if that is known.
    fn nest(
        &mut self,
        rational: &Fraction,
        product: &Product,
        letters: Option<Combination<Letter>>,
        inner: &Expr,
    ) -> Expr {
        let is_bare =
            |(term, c): (&Term, &Fraction)| term.product.is_one() && !c.depends_on(Var::N);
        let Some(letters) = letters.filter(|_| inner.0.iter().all(is_bare)) else {
            let summand = inner.times_term(rational, product, &Monomial::default());
            return self.summer.sum_from(&summand, 1).expect("products of sums have no poles");
        };
        let prefixed = letters.iter().flat_map(|(letter, factor)| {
            inner.0.iter().map(move |(term, coefficient)| {
                (
                    Term { word: term.word.prefixed(letter.clone()), ..term.clone() },
                    factor * coefficient,
                )
            })
        });
        Expr(prefixed.collect())
    }
}

/// For many products, one [`Multiplier`] is faster.
impl Mul for &Expr {
    type Output = Expr;
    fn mul(self, other: Self) -> Expr {
        Multiplier::default().multiply(self, other)
    }
}
