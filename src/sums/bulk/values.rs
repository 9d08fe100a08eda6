//! Exact values of tables.
//!
//! Most words occur only outermost. So the terms that share their first letter are added up under it,
//! and only inner sums are tabulated.

use super::table::{Key, Numbers, Table};
use crate::{Constant, Evaluator, Expr, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use sumflow_algebra::{Fraction, Var};

/// The values of a table so far, from 0 on.
#[derive(Default)]
pub(super) struct Values {
    known: Vec<Option<Constant>>,
    /// For each term with a sum, in the table's order: its place in `sums`, and its inner word.
    places: Vec<(u32, u32)>,
    /// The sums at the last index. In each key, the word stands for its first letter alone.
    sums: Vec<(Key, Fraction)>,
    /// The terms without a sum.
    plain: Vec<(Key, Fraction)>,
}

/// The copy of a table need not keep its order.
impl Clone for Values {
    fn clone(&self) -> Self {
        Values::default()
    }
}

impl Values {
    fn group(&mut self, numbers: &Numbers, table: &Table) {
        let mut places = FxHashMap::default();
        for key in table.0.keys() {
            let Some((letter, inner)) = numbers.alphabet.words.split(key.word) else { continue };
            let place = places.entry(Key { word: letter, ..*key }).or_insert_with_key(|key| {
                self.sums.push((*key, Fraction::zero()));
                self.sums.len() as u32 - 1
            });
            self.places.push((*place, inner));
        }
    }
}

/// The values of letters and inner sums.
#[derive(Default)]
pub(super) struct Tabulated {
    letters: FxHashMap<(usize, u32), Fraction>,
    /// By word, one more than its place in `sums`, or 0.
    places: Vec<u32>,
    /// From 0 on.
    sums: Vec<Vec<Fraction>>,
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
            return total(numbers, table.0.iter(), n, evaluator);
        };
        for k in values.known.len()..=index {
            if k == 0 {
                let plain = table.0.iter().filter(|(key, _)| key.word == 0);
                values.plain.extend(plain.map(|(key, scalar)| (*key, scalar.clone())));
                let parts = FxHashSet::from_iter(table.0.keys().map(|key| key.rational));
                let is_regular = parts
                    .into_iter()
                    .all(|part| numbers.rationals.basis[part].at(Var::N, 0).is_some());
                let plain = values.plain.iter().map(|(key, scalar)| (key, scalar));
                values.known.push(total(numbers, plain, 0, evaluator).filter(|_| is_regular));
                continue;
            }
            if k == 1 {
                values.group(numbers, table);
            }
            let mut summands = vec![Fraction::zero(); values.sums.len()];
            let nested = table.0.iter().filter(|(key, _)| key.word != 0);
            for ((_, scalar), &(place, inner)) in nested.zip(&values.places) {
                summands[place as usize] += scalar * self.sum(numbers, inner, k, evaluator);
            }
            for ((key, sum), summand) in values.sums.iter_mut().zip(summands) {
                *sum += summand * self.letter(numbers, key.word, k, evaluator);
            }
            let all = values.plain.iter().chain(&values.sums).map(|(key, scalar)| (key, scalar));
            values.known.push(total(numbers, all, k as i64, evaluator));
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
        if self.places.get(word as usize).is_none_or(|&place| place == 0) {
            self.places.resize(self.places.len().max(word as usize + 1), 0);
            self.sums.push(vec![i64::from(word == 0).into()]);
            self.places[word as usize] = self.sums.len() as u32;
        }
        let place = self.places[word as usize] as usize - 1;
        for next in self.sums[place].len()..=k {
            let summand = numbers.alphabet.words.split(word).map(|(letter, inner)| {
                self.letter(numbers, letter, next, evaluator).clone()
                    * self.sum(numbers, inner, next, evaluator)
            });
            let value = summand.unwrap_or_default() + &self.sums[place][next - 1];
            self.sums[place].push(value);
        }
        &self.sums[place][k]
    }
}

/// The sum of the scalars, each times its key without the word.
fn total<'a>(
    numbers: &Numbers,
    scalars: impl Iterator<Item = (&'a Key, &'a Fraction)>,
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
