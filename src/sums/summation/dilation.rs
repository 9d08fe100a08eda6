//! Multiplies the argument: writes f(a n) in normal form, for an integer a >= 1.
//!
//! The ratio of h(a n) is a product of a ratios, and S_{bw}(a n) - S_{bw}(a n - a) is a sum of a
//! summands in the shorter word w. Both are found up to a constant, which one value fixes.

use crate::{Evaluator, Expr, Monomial, Product, Summer, Word};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var};

/// Multiplies arguments, and keeps the sums that it has rewritten.
#[derive(Default)]
pub struct Dilator {
    sums: BTreeMap<(Word, i64), (Expr, i64)>,
    summer: Summer,
    evaluator: Evaluator,
}

impl Dilator {
    /// f(`factor` n), and an index from which that holds wherever f has no pole.
    /// Traces are written out, which panics if their roots are beyond the tower.
    pub fn dilate(&mut self, expr: &Expr, factor: i64) -> (Expr, i64) {
        assert!(factor > 0, "only a positive multiple of the index is an argument");
        if factor == 1 {
            return (expr.clone(), 0);
        }
        if expr.has_traces() {
            return self.dilate(&expr.over_tower().expect("the roots fit the tower"), factor);
        }
        let (mut result, mut from) = (Expr::default(), 0);
        for (term, coefficient) in expr.0.iter() {
            let (rational, product) = self.product(&term.product, factor);
            let (sum, valid) = self.sum(&term.word, factor);
            let rational = rational * at_multiple(coefficient, factor, 0);
            result.0.extend(sum.times_term(&rational, &product, &term.constants).0);
            from = from.max(valid);
        }
        let from = from.max(result.regular_from());
        (result, from)
    }

    fn product(&mut self, product: &Product, factor: i64) -> (Fraction, Product) {
        let ratio = (0..factor).map(|back| at_multiple(product.ratio(), factor, back)).product();
        // The ratio is regular at positive integers, and so the rational part is at 0.
        let (rational, product) = Product::with_ratio(&ratio);
        let first = rational.at(Var::N, 0).expect("the rational part is regular at 0");
        (rational / first, product)
    }

    fn sum(&mut self, word: &Word, factor: i64) -> (Expr, i64) {
        let Some((letter, inner)) = word.split() else { return (Fraction::one().into(), 0) };
        if let Some(known) = self.sums.get(&(word.clone(), factor)) {
            return known.clone();
        }
        let summand = Expr::from(inner.clone());
        let summand = summand.times_term(letter.rational(), letter.product(), &Monomial::default());
        let (mut step, mut from) = (Expr::default(), 1);
        for back in 0..factor {
            let (part, valid) = self.dilate(&summand.shift(-back), factor);
            step += part;
            from = from.max(valid);
        }
        let sum = self.summer.antidifference(step);
        let from = from.max(sum.regular_from());
        let found = self.evaluator.value(&sum, from).expect("the index is past the poles");
        let wanted = self.evaluator.sum(word, (factor * from) as usize);
        let known = (sum + Expr::from(wanted) - Expr::from(&found), from);
        self.sums.insert((word.clone(), factor), known.clone());
        known
    }
}

/// r(factor n - back).
fn at_multiple(rational: &Fraction, factor: i64, back: i64) -> Fraction {
    let argument = Poly::new(vec![(-back).into(), factor.into()]).to_fraction(Var::N);
    rational.substitute(Var::N, &argument).expect("a linear change of the index meets no pole")
}
