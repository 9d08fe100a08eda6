//! Exact values of expressions.

use crate::{Constant, Expr, Product, Trace, Word};
use std::collections::BTreeMap;
use sumflow_algebra::{AbstractRoot, Fraction, Var};

/// Evaluates expressions at integers, tabulating each sum and product once.
#[derive(Default)]
pub struct Evaluator {
    products: BTreeMap<Product, Vec<Fraction>>,
    sums: BTreeMap<Word, Vec<Fraction>>,
    /// By index, and then by the power of the root.
    traces: BTreeMap<(AbstractRoot, Word), Vec<Vec<Fraction>>>,
}

impl Evaluator {
    /// The value at n; `None` at a pole of a coefficient, or for a sum or product below 0.
    pub fn value(&mut self, expr: &Expr, n: i64) -> Option<Constant> {
        let mut value = Constant::default();
        for (term, coefficient) in expr.0.iter() {
            let factor = match usize::try_from(n) {
                Ok(n) => self.term(&term.product, &term.word, n),
                Err(_) if term.word.depth() > 0 || !term.product.is_geometric() => return None,
                Err(_) => {
                    let sum = term.product.trace().map(|t| t.root.power_sum(t.power + n));
                    term.product.ratio().pow(n) * sum.unwrap_or_else(Fraction::one)
                }
            };
            value.add_term(term.constants.clone(), coefficient.at(Var::N, n)? * factor);
        }
        Some(value)
    }

    /// h(n) S_w(n), summed over the roots.
    fn term(&mut self, product: &Product, word: &Word, n: usize) -> Fraction {
        match product.trace() {
            None => self.product(product, n) * self.sum(word, n),
            Some(trace) => self.product(&product.untraced(), n) * self.trace(trace, word, n),
        }
    }

    fn trace(&mut self, Trace { root, power }: &Trace, word: &Word, n: usize) -> Fraction {
        let Some((letter, inner)) = word.split() else { return root.power_sum(power + n as i64) };
        let key = (root.clone(), word.clone());
        if let Some(row) = self.traces.get(&key).and_then(|table| table.get(n)) {
            return row[*power as usize].clone();
        }
        let empty = || vec![vec![Fraction::zero(); root.degree() as usize]];
        let (mut table, p) =
            (self.traces.remove(&key).unwrap_or_else(empty), root.minimal().coefficients());
        for k in table.len()..=n {
            let summand = regular_at(letter.rational(), k) * self.term(letter.product(), inner, k);
            let top: Fraction = table[k - 1].iter().zip(&p).map(|(value, c)| -(value * c)).sum();
            let raised = (0..).zip(table[k - 1][1..].iter().chain([&top]));
            table.push(raised.map(|(j, value)| value + root.power_sum(j) * &summand).collect());
        }
        let value = table[n][*power as usize].clone();
        self.traces.insert(key, table);
        value
    }

    /// h(n), without its trace.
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
            let summand = regular_at(letter.rational(), k) * self.term(letter.product(), inner, k);
            table.push(&table[k - 1] + summand);
        }
        let value = table[n].clone();
        self.sums.insert(word.clone(), table);
        value
    }
}

fn regular_at(rational: &Fraction, k: usize) -> Fraction {
    rational.at(Var::N, k as i64).expect("letters and ratios are regular at positive integers")
}
