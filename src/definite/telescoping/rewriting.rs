//! The normal form of a sum or a product after a change of an outer index. Each step is an
//! indefinite sum, which is its certificate, and is checked as an identity.

use crate::input::{Level, Outcome, Stop, beyond};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::{Evaluator, Expr, Monomial, Product, Summer, Word};

/// An index and what replaces it.
pub(super) type Change = (Var, Fraction);

#[derive(Default)]
pub(crate) struct Rewriter {
    summer: Summer,
    pub evaluator: Evaluator,
    words: BTreeMap<(Word, Change), (Expr, i64)>,
    nested: BTreeMap<Vec<Level>, (Expr, i64)>,
}

/// ratio(1) ... ratio(k), for a ratio without zeros and poles at positive integers.
pub(crate) fn hypergeometric(ratio: &Fraction) -> Outcome<(Fraction, Product)> {
    let is_regular =
        |part: Fraction| !part.is_zero() && part.beyond_roots().is_none_or(|root| root <= 1);
    if !is_regular(ratio.numerator()) || !is_regular(ratio.denominator()) {
        return beyond("a product has a zero or a pole inside its range");
    }
    let (rational, product) = Product::with_ratio(ratio);
    let first = rational.at(Var::N, 0).expect("the ratio is regular from 1 on");
    Ok((rational / first, product))
}

impl Rewriter {
    /// Some G with G(k) - G(k-1) = f(k).
    pub(super) fn antidifference(&mut self, summand: Expr) -> Outcome<Expr> {
        let sum = self.summer.antidifference(summand.clone());
        match (&sum - sum.shift(-1) - summand).is_zero() {
            true => Ok(sum),
            false => beyond("a certificate failed its check, which is a fault of this program"),
        }
    }

    /// The sum from 1 of a summand that is right from `from` on, with the index from which the sum
    /// is. `value` gives the sum at an index.
    fn sum(
        &mut self,
        summand: Expr,
        from: i64,
        value: impl FnOnce(&mut Evaluator, i64) -> Option<Fraction>,
    ) -> Outcome<(Expr, i64)> {
        let from = from.max(summand.regular_from()) - 1;
        let sum = self.antidifference(summand)?;
        let from = from.max(sum.regular_from());
        let found = self.evaluator.value(&sum, from).expect("the index is past the poles");
        let Some(wanted) = value(&mut self.evaluator, from) else {
            return beyond("a certificate has a pole inside the range");
        };
        Ok((sum + Expr::from(wanted) - Expr::from(&found), from))
    }

    /// h(k) S_w(k) after the change, and the k from which that holds.
    pub(super) fn term(
        &mut self,
        word: &Word,
        product: &Product,
        change: &Change,
    ) -> Outcome<(Expr, i64)> {
        let (rational, product) = match product.ratio().depends_on(change.0) {
            true => hypergeometric(&changed(product.ratio(), change)?)?,
            false => (Fraction::one(), product.clone()),
        };
        let (sum, from) = self.word(word, change)?;
        Ok((sum.times_term(&rational, &product, &Monomial::default()), from))
    }

    fn word(&mut self, word: &Word, change: &Change) -> Outcome<(Expr, i64)> {
        let plain = Expr::from(word.clone());
        let Some((letter, inner)) = word.split().filter(|_| plain.nests(change.0)) else {
            return Ok((plain, 0));
        };
        let key = (word.clone(), change.clone());
        if let Some(known) = self.words.get(&key) {
            return Ok(known.clone());
        }
        let rational = changed(letter.rational(), change)?;
        if rational.denominator().beyond_roots().is_some_and(|root| root > 1) {
            return beyond("a certificate has a pole inside the range");
        }
        let (summand, from) = self.term(inner, letter.product(), change)?;
        let known = self.sum(summand.scaled(&rational), from, |evaluator, k| {
            evaluator.sum(word, k as usize).substitute(change.0, &change.1)
        })?;
        self.words.insert(key, known.clone());
        Ok(known)
    }

    /// A nested sum as it was written, and the bound from which the expression holds.
    pub(crate) fn nested(&mut self, levels: &[Level]) -> Outcome<(Expr, i64)> {
        let Some((level, inner)) = levels.split_first() else {
            return Ok((Fraction::one().into(), 0));
        };
        if let Some(known) = self.nested.get(levels) {
            return Ok(known.clone());
        }
        if level.rational.denominator().beyond_roots().is_some_and(|root| root > 1) {
            return Err(Stop::Pole);
        }
        let ((inner, from), back) = (self.nested(inner)?, i64::from(level.is_strict));
        if from > 0 {
            return beyond("a nested sum has exceptional terms");
        }
        let summand = match level.weight.is_zero() {
            true => Expr::default(),
            false => inner.shift(-back).times_term(
                &level.rational,
                &Product::geometric(level.weight.clone()),
                &Monomial::default(),
            ),
        };
        let known = self.sum(summand, 1, |_, k| (k == 0).then(Fraction::zero))?;
        self.nested.insert(levels.to_vec(), known.clone());
        Ok(known)
    }
}

fn changed(value: &Fraction, (var, image): &Change) -> Outcome<Fraction> {
    let value = match (image - Fraction::var(*var)).to_i64() {
        Some(by) => Some(value.shift(*var, by)),
        None => value.substitute(*var, image),
    };
    value.map_or_else(|| beyond("a certificate has a pole at a first index"), Ok)
}
