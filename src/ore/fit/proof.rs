//! Whether L y = 0 exactly, for an operator L that is far larger than y.
//!
//! This shifts only y, and multiplies by each a_i once. A shift peels outer letters off. So the
//! terms of L y with a word v depend only on y_v, the terms of y that end in v with v taken off,
//! and linearly over Q. It is enough to check the words whose y_v span all the others. A solution
//! has at most as many of those as L's order, since each y_v solves L too.

use crate::recurrence::Recurrence;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::{Expr, Term, Word};

/// Whether the operator annihilates the expression. Neither may hold an algebraic number.
pub(super) fn annihilates(recurrence: &Recurrence, expr: &Expr) -> bool {
    let (words, mut shifted) = (spanning_words(expr), expr.clone());
    let mut columns = BTreeMap::<Term, Vec<(&Poly, Fraction)>>::new();
    for (i, a) in recurrence.coefficients().iter().enumerate() {
        if i > 0 {
            shifted = shifted.shift(-1);
        }
        for (term, c) in shifted.0.iter().filter(|(term, _)| words.contains(&term.word)) {
            columns.entry(term.clone()).or_default().push((a, c.clone()));
        }
    }
    Vec::from_iter(columns.into_values()).into_par_iter().all(|column| vanishes(&column))
}

fn vanishes(products: &[(&Poly, Fraction)]) -> bool {
    let common = Fraction::content(products.iter().map(|(_, c)| c));
    let product = |(a, c): &(&Poly, Fraction)| {
        *a * &(c / &common).to_poly(Var::N).expect("the content has all denominators")
    };
    products.iter().map(product).fold(Poly::zero(), |sum, term| &sum + &term).is_zero()
}

/// Long words are preferred, since their coefficients in a shift are small.
fn spanning_words(expr: &Expr) -> BTreeSet<Word> {
    let mut parts = BTreeMap::<Word, Combination<(Term, i64)>>::new();
    for (term, coefficient) in expr.0.primitive() {
        let numerator = Combination::from(&coefficient.split(Var::N).0);
        let letters = Vec::from_iter(term.word.letters().cloned());
        for (outer, inner) in (0..=letters.len()).map(|cut| letters.split_at(cut)) {
            let rest = Term { word: outer.to_vec().into(), ..term.clone() };
            let entries = numerator.iter().map(|(&power, c)| ((rest.clone(), power), c.clone()));
            parts.entry(inner.to_vec().into()).or_default().extend(entries);
        }
    }
    let mut span = Span::default();
    let is_new = |(word, part)| span.insert((), part).is_none().then_some(word);
    parts.into_iter().rev().filter_map(is_new).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::guessing::guess;
    use std::num::NonZeroI16;
    use sumflow_sums::{Evaluator, Letter, Monomial};

    fn harmonic(indices: &[i16]) -> Expr {
        let letter = |&index: &i16| Letter::harmonic(NonZeroI16::new(index).unwrap());
        Word::from(Vec::from_iter(indices.iter().map(letter))).into()
    }

    #[test]
    fn it_agrees_with_applying_the_operator() {
        let over = (Fraction::var(Var::N) + Fraction::one()).pow(-1);
        let solution = harmonic(&[-2, 1]) + harmonic(&[-2, 2]) + harmonic(&[1]).scaled(&over);
        let mut evaluator = Evaluator::default();
        let value = |n| evaluator.value(&solution, n).unwrap().coefficient(&Monomial::default());
        let moments = Vec::from_iter((1..200).map(value).map(|c| c.as_rational().unwrap().clone()));
        let recurrence = guess(&moments, 1).unwrap().recurrence();

        let words: [&[i16]; 8] = [&[], &[1], &[2], &[-2], &[-2, 1], &[-2, 2], &[1, -2], &[-2, 3]];
        let changes = words.map(harmonic).into_iter().flat_map(|sum| [sum.scaled(&over), sum]);
        let mut verdicts = BTreeSet::new();
        for expr in changes.map(|change| solution.clone() + change) {
            let verdict = annihilates(&recurrence, &expr);
            assert_eq!(verdict, recurrence.apply(&expr).is_zero(), "{expr:?}");
            verdicts.insert(verdict);
        }
        assert!(verdicts.len() == 2 && annihilates(&recurrence, &solution));
    }
}
