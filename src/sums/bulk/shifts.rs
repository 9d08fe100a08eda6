//! A sum of terms c(n) y(n + s) in tables, by the rule of [`Expr::shift`](crate::Expr::shift).
//!
//! That is linear, so the terms may be shared out in any way. A shift leaves the innermost letters
//! alone, and so terms that share them make a good share: most of what cancels does so inside it,
//! and its tables fit in a processor's cache.

use super::numbering::Words;
use super::table::{Key, Numbers, Table};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Mutex;
use sumflow_algebra::{Fraction, Var};

/// About so many terms make a share.
const SHARE: usize = 6000;

/// What is done to r(n) h(n).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// The product with this factor.
    Times(u32),
    /// The shift by 1 or -1.
    Shift(i64),
    /// The product with this letter.
    Letter(u32),
    /// The shift by -1, and then the product with minus this letter.
    Back(u32),
}

/// A product, and the parts of a rational function.
type Image = (u32, Vec<(u32, Fraction)>);
/// Some terms of each table.
type Share<'a> = Vec<Vec<(Key, &'a Fraction)>>;
/// By shift: the factor c(n - s), and the number of the table.
type Plan = BTreeMap<i64, Vec<(u32, usize)>>;

impl Numbers {
    pub(super) fn apply(&mut self, terms: &[(Fraction, &Table, i64)]) -> Table {
        let (mut tables, mut plan) = (Vec::<&Table>::new(), Plan::new());
        for (coefficient, table, shift) in terms {
            let known = tables.iter().position(|known| std::ptr::eq(*known, *table));
            tables.extend(known.is_none().then_some(*table));
            let factor = self.rationals.factors.number(&coefficient.shift(Var::N, -shift));
            plan.entry(*shift).or_default().push((factor, known.unwrap_or(tables.len() - 1)));
        }
        let count = tables.iter().map(|table| table.0.len()).sum::<usize>() / SHARE + 1;
        let (mut shares, mut is_algebraic) =
            (vec![vec![Vec::new(); tables.len()]; count], self.is_algebraic());
        for (number, table) in tables.iter().enumerate() {
            for (key, scalar) in &table.0 {
                let share =
                    FxBuildHasher.hash_one((self.alphabet.words.end(key.word), key.constants));
                shares[share as usize % count][number].push((*key, scalar));
                is_algebraic |= scalar.is_algebraic();
            }
        }

        // The threads read the words without a lock, and lock the rest for what is new to them.
        self.number_letters();
        let (words, numbers) = (std::mem::take(&mut self.alphabet.words), Mutex::new(&mut *self));
        let worker = || Worker { words: &words, numbers: &numbers, images: FxHashMap::default() };
        let mut sums: Vec<_> = if count == 1 || is_algebraic {
            let mut worker = worker();
            shares.into_iter().map(|share| worker.horner(&plan, &share)).collect()
        } else {
            let least = count.div_ceil(4 * rayon::current_num_threads());
            let shares = shares.into_par_iter().with_min_len(least);
            shares.map_init(worker, |worker, share| worker.horner(&plan, &share)).collect()
        };
        self.alphabet.words = words;

        let mut sum = sums.pop().unwrap_or_default();
        sum.0.reserve(sums.iter().map(|part| part.0.len()).sum());
        sums.into_iter().flat_map(|part| part.0).for_each(|(key, scalar)| sum.add(key, scalar));
        sum
    }

    /// Whether some number is algebraic, and so known to this thread alone.
    fn is_algebraic(&self) -> bool {
        let letters = self.alphabet.words.letters.values.iter();
        let letters = letters.flat_map(|letter| [letter.product().ratio(), letter.rational()]);
        let products = self.alphabet.products.values.iter().map(|product| product.ratio());
        let rationals = self.rationals.basis.values.iter().chain(&self.rationals.factors.values);
        letters.chain(products).chain(rationals).any(Fraction::is_algebraic)
    }

    fn image(&mut self, step: Step, product: u32, rational: u32) -> Image {
        match step {
            Step::Times(factor) => (product, self.rationals.times(rational, factor).to_vec()),
            Step::Shift(by) => {
                let ratio = self.alphabet.products[product].ratio();
                let ratio = if by < 0 { ratio.pow(-1) } else { ratio.shift(Var::N, 1) };
                let parts = match ratio.depends_on(Var::N) {
                    true => self
                        .rationals
                        .parts(&(self.rationals.basis[rational].shift(Var::N, by) * ratio)),
                    false => self
                        .rationals
                        .shift(rational, by)
                        .iter()
                        .map(|(part, c)| (*part, c * &ratio))
                        .collect(),
                };
                (product, parts)
            }
            Step::Letter(letter) => {
                let (own, factor) = self.letters[letter as usize];
                (self.alphabet.times(product, own), self.rationals.times(rational, factor).to_vec())
            }
            Step::Back(letter) => {
                let ((own, factor), mut sum) = (self.letters[letter as usize], Table::default());
                for (part, c) in self.image(Step::Shift(-1), product, rational).1 {
                    self.rationals
                        .times(part, factor)
                        .iter()
                        .for_each(|(part, d)| sum.add(*part, -(&c * d)));
                }
                (self.alphabet.times(product, own), sum.0.into_iter().collect())
            }
        }
    }
}

struct Worker<'a, 'n> {
    words: &'a Words,
    numbers: &'a Mutex<&'n mut Numbers>,
    images: FxHashMap<(Step, u32, u32), Image>,
}

impl Worker<'_, '_> {
    /// Horner's rule takes each shift once, from both ends towards 0.
    fn horner(&mut self, plan: &Plan, share: &Share) -> Table {
        let mut side = |groups: &mut dyn Iterator<Item = (&i64, &Vec<(u32, usize)>)>| {
            let (mut sum, mut position) = (Table::default(), 0);
            for (&shift, group) in groups {
                sum = self.shift(sum, position - shift);
                for &(factor, table) in group {
                    sum.0.reserve(share[table].len().saturating_sub(sum.0.len()));
                    share[table].iter().for_each(|&(key, scalar)| {
                        self.add(&mut sum, key, scalar, Step::Times(factor))
                    });
                }
                position = shift;
            }
            self.shift(sum, position)
        };
        let (mut sum, later) = (side(&mut plan.range(..=0)), side(&mut plan.range(1..).rev()));
        later.0.into_iter().for_each(|(key, scalar)| sum.add(key, scalar));
        sum.0.shrink_to_fit();
        sum
    }

    fn shift(&mut self, table: Table, by: i64) -> Table {
        let step = if by < 0 { Self::previous } else { Self::next };
        (0..by.abs()).fold(table, |table, _| step(self, table))
    }

    fn previous(&mut self, table: Table) -> Table {
        let mut result = Table::default();
        result.0.reserve(table.0.len() * 3 / 2);
        for (key, scalar) in table.0 {
            self.add(&mut result, key, &scalar, Step::Shift(-1));
            if let Some((letter, word)) = self.words.split(key.word) {
                self.add(&mut result, Key { word, ..key }, &scalar, Step::Back(letter));
            }
        }
        result
    }

    /// The summand that is peeled off is at n + 1 too, so the deepest terms come first.
    fn next(&mut self, table: Table) -> Table {
        let mut result = Table::default();
        result.0.reserve(table.0.len() * 3 / 2);
        let mut layers = table.by_depth(self.words);
        while let Some(layer) = layers.pop() {
            for (key, scalar) in layer.0 {
                self.add(&mut result, key, &scalar, Step::Shift(1));
                if let Some(((letter, word), shorter)) =
                    self.words.split(key.word).zip(layers.last_mut())
                {
                    self.add(shorter, Key { word, ..key }, &scalar, Step::Letter(letter));
                }
            }
        }
        result
    }

    #[inline]
    fn add(&mut self, sum: &mut Table, key: Key, scalar: &Fraction, step: Step) {
        let (product, parts) =
            self.images.entry((step, key.product, key.rational)).or_insert_with(|| {
                self.numbers.lock().expect("no thread has panicked").image(
                    step,
                    key.product,
                    key.rational,
                )
            });
        sum.add_parts(Key { product: *product, ..key }, parts, scalar);
    }
}
