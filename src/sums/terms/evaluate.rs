//! Exact values of expressions.

use crate::{Constant, Expr, Product, Word};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};

/// Evaluates expressions at integers, tabulating each sum and product once.
#[derive(Default)]
pub struct Evaluator {
    products: BTreeMap<Product, Vec<Fraction>>,
    sums: BTreeMap<Word, Vec<Fraction>>,
}

impl Evaluator {
    /// The value at n; `None` at a pole of a coefficient, or for a sum or product below 0.
    pub fn value(&mut self, expr: &Expr, n: i64) -> Option<Constant> {
        let mut value = Constant::default();
        for (term, coefficient) in expr.0.iter() {
            let factor = match usize::try_from(n) {
                Ok(n) => self.product(&term.product, n) * self.sum(&term.word, n),
                Err(_) if term.word.depth() > 0 || !term.product.is_geometric() => return None,
                Err(_) => term.product.ratio().pow(n),
            };
            value.add_term(term.constants.clone(), coefficient.at(Var::N, n)? * factor);
        }
        Some(value)
    }

    /// h(n).
    pub fn product(&mut self, product: &Product, n: usize) -> Fraction {
        if product.is_one() {
            return Fraction::one();
        }
        let table = self.products.entry(product.clone()).or_insert_with(|| vec![Fraction::one()]);
        for k in table.len()..=n {
            table.push(&table[k - 1] * regular_at(product.ratio(), k));
        }
        table[n].clone()
    }

    /// S_w(n).
    pub fn sum(&mut self, word: &Word, n: usize) -> Fraction {
        let Some((letter, inner)) = word.split() else { return Fraction::one() };
        if let Some(value) = self.sums.get(word).and_then(|table| table.get(n)) {
            return value.clone();
        }
        let mut table = self.sums.remove(word).unwrap_or_else(|| vec![Fraction::zero()]);
        for k in table.len()..=n {
            let summand = regular_at(letter.rational(), k) * self.product(letter.product(), k);
            table.push(&table[k - 1] + summand * self.sum(inner, k));
        }
        let value = table[n].clone();
        self.sums.insert(word.clone(), table);
        value
    }
}

fn regular_at(rational: &Fraction, k: usize) -> Fraction {
    rational.at(Var::N, k as i64).expect("letters and ratios are regular at positive integers")
}
