//! Indefinite summation: solves G(n) - G(n-1) = f(n) in normal form. It always succeeds.
//!
//! The outer factor of each term is reduced. Its letters extend the word, and its telescoping
//! part is summed by parts into a shorter word.

use super::reduction::Reduction;
use crate::{Evaluator, Expr, Letter, Product, Term};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};

/// Sums expressions, and keeps what it learns about each product.
#[derive(Default)]
pub struct Summer {
    reductions: BTreeMap<Product, Reduction>,
}

impl Summer {
    pub(crate) fn reduce(
        &mut self,
        rational: &Fraction,
        product: &Product,
    ) -> (Fraction, Combination<Letter>) {
        let reduction = self.reductions.entry(product.clone());
        reduction.or_insert_with(|| Reduction::new(product)).reduce(rational)
    }

    /// Some G with G(n) - G(n-1) = f(n). Any other differs by a constant.
    /// Panics if traces must be written out, and their roots are beyond the tower.
    pub fn antidifference(&mut self, summand: Expr) -> Expr {
        if summand.has_traces() {
            return self.try_antidifference(summand).expect("the roots fit the tower");
        }
        let (mut pending, mut sum) = (summand.0, Combination::default());
        while let Some((term, coefficient)) = pending.pop_last() {
            let (g, letters) = self.reduce(&coefficient, &term.product);
            for (letter, factor) in letters {
                let (word, constants) = (term.word.prefixed(letter), term.constants.clone());
                sum.add_term(Term { word, product: Product::default(), constants }, factor);
            }
            if let Some((letter, inner)) = term.peel().filter(|_| !g.is_zero()) {
                let before = g.shift(Var::N, -1) / term.product.ratio();
                pending.add_term(inner, -before * letter.rational());
            }
            sum.add_term(term, g);
        }
        Expr(sum)
    }

    /// Sum[f(k), {k, lower, n}] at large n; `None` if f has no value at some k from `lower` on.
    pub fn sum_from(&mut self, summand: &Expr, lower: i64) -> Option<Expr> {
        let sum = self.antidifference(summand.clone());
        let point = sum.regular_from().max(summand.regular_from() - 1).max(lower - 1);
        let mut evaluator = Evaluator::default();
        let mut constant = evaluator.value(&sum, point)?.map(|value| -value);
        for k in lower..=point {
            constant.extend(evaluator.value(summand, k)?);
        }
        Some(sum + Expr::from(&constant))
    }
}
