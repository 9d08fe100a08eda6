//! Exact values of tables.
//!
//! Most words occur only outermost. So the terms that share their first letter are added up under it,
//! and only inner sums are tabulated.

use super::table::{Key, Numbers, Table};
use crate::{Constant, Evaluator, Expr, Term};
use rustc_hash::FxHashMap;
use sumflow_algebra::{Fraction, Var};

/// The values of a table so far, from 0 on.
#[derive(Clone, Default)]
pub(super) struct Values {
    known: Vec<Option<Constant>>,
    /// The sums at the last index. In each key, the word stands for its first letter alone, plus 1.
    sums: FxHashMap<Key, Fraction>,
}

/// The values of letters and inner sums, by index and number.
#[derive(Default)]
pub(super) struct Tabulated {
    letters: FxHashMap<(usize, u32), Fraction>,
    sums: Vec<FxHashMap<u32, Fraction>>,
}

impl Tabulated {
    /// The value at n, as in [`Evaluator::value`].
    pub fn value(
        &mut self,
        numbers: &Numbers,
        table: &Table,
        values: &mut Values,
        n: i64,
        evaluator: &mut Evaluator,
    ) -> Option<Constant> {
        let Ok(index) = usize::try_from(n) else {
            table.0.keys().all(|key| key.word == 0).then_some(())?;
            return total(numbers, &table.0, n, evaluator);
        };
        for k in values.known.len()..=index {
            self.sums.resize_with(self.sums.len().max(k + 1), Default::default);
            let mut summands = FxHashMap::<Key, Fraction>::default();
            for (key, scalar) in &table.0 {
                match numbers.alphabet.words.split(key.word) {
                    None => drop(values.sums.insert(*key, scalar.clone())),
                    Some((letter, inner)) => {
                        let summand = summands.entry(Key { word: letter + 1, ..*key }).or_default();
                        if k > 0 {
                            *summand += scalar * self.sum(numbers, inner, k, evaluator);
                        }
                    }
                }
            }
            for (key, summand) in summands {
                let sum = values.sums.entry(key).or_default();
                if k > 0 {
                    *sum += summand * self.letter(numbers, key.word - 1, k, evaluator);
                }
            }
            values.known.push(total(numbers, &values.sums, k as i64, evaluator));
        }
        values.known[index].clone()
    }

    fn letter(
        &mut self,
        numbers: &Numbers,
        letter: u32,
        k: usize,
        evaluator: &mut Evaluator,
    ) -> &Fraction {
        self.letters.entry((k, letter)).or_insert_with(|| {
            let letter = numbers.alphabet.letter(letter);
            let rational = letter
                .rational()
                .at(Var::N, k as i64)
                .expect("letters are regular at positive integers");
            rational * evaluator.product(letter.product(), k)
        })
    }

    fn sum(
        &mut self,
        numbers: &Numbers,
        word: u32,
        k: usize,
        evaluator: &mut Evaluator,
    ) -> &Fraction {
        if !self.sums[k].contains_key(&word) {
            let value = match numbers.alphabet.words.split(word) {
                None => Fraction::one(),
                Some(_) if k == 0 => Fraction::zero(),
                Some((letter, inner)) => {
                    let letter = self.letter(numbers, letter, k, evaluator).clone();
                    letter * self.sum(numbers, inner, k, evaluator)
                        + self.sum(numbers, word, k - 1, evaluator)
                }
            };
            self.sums[k].insert(word, value);
        }
        &self.sums[k][&word]
    }
}

/// The sum of the scalars, each times its key without the word.
fn total(
    numbers: &Numbers,
    scalars: &FxHashMap<Key, Fraction>,
    n: i64,
    evaluator: &mut Evaluator,
) -> Option<Constant> {
    let (mut rationals, mut sums) = (FxHashMap::default(), FxHashMap::<_, Fraction>::default());
    for (key, scalar) in scalars {
        let rational = rationals
            .entry(key.rational)
            .or_insert_with(|| numbers.rationals.basis[key.rational].at(Var::N, n));
        *sums.entry((key.product, key.constants)).or_default() += scalar * rational.as_ref()?;
    }
    let mut value = Constant::default();
    for ((product, constants), sum) in sums {
        let product = numbers.alphabet.products[product].clone();
        let term =
            Term { product, constants: numbers.constants[constants].clone(), ..Term::default() };
        value.add_scaled(&evaluator.value(&Expr::term(term, Fraction::one()), n)?, &sum);
    }
    Some(value)
}
