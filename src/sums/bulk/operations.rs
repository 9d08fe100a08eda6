//! Products with a hypergeometric term, shifts and sums of tables, by the rules of [`Expr::shift`]
//! and [`Summer::antidifference`].
//!
//! [`Expr::shift`]: crate::Expr::shift

use super::rationals::Parts;
use super::table::{Key, Numbers, Reduced, Table};
use crate::{Product, Summer};
use std::rc::Rc;
use sumflow_algebra::{Fraction, Var};

impl Numbers {
    /// Adds r(n) h(n) times a table.
    pub(super) fn add_times(
        &mut self,
        sum: &mut Table,
        table: &Table,
        rational: &Fraction,
        product: &Product,
    ) {
        let (factor, product) =
            (self.rationals.factors.number(rational), self.alphabet.products.number(product));
        sum.0.reserve(table.0.len().saturating_sub(sum.0.len()));
        for (key, scalar) in &table.0 {
            let product = self.alphabet.times(key.product, product);
            sum.add_parts(
                Key { product, ..*key },
                &self.rationals.times(key.rational, factor),
                scalar,
            );
        }
    }

    /// r(n + step) h(n + step)/h(n), for a step of 1 or -1.
    fn step(&mut self, Key { product, rational, .. }: Key, step: i64) -> Parts {
        if let Some(known) = self.steps.get(&(product, rational, step)) {
            return known.clone();
        }
        let ratio = self.alphabet.products[product].ratio();
        let ratio = if step < 0 { ratio.pow(-1) } else { ratio.shift(Var::N, 1) };
        let parts = match ratio.depends_on(Var::N) {
            true => self
                .rationals
                .parts(&(self.rationals.basis[rational].shift(Var::N, step) * ratio))
                .into(),
            false => self
                .rationals
                .shift(rational, step)
                .iter()
                .map(|(part, c)| (*part, c * &ratio))
                .collect(),
        };
        self.steps.entry((product, rational, step)).or_insert(parts).clone()
    }

    /// Adds the term in which the outermost summand replaces the sum, if there is a sum.
    fn add_peeled(&mut self, sum: &mut Table, key: Key, scalar: &Fraction) {
        let Some((letter, word)) = self.alphabet.words.split(key.word) else { return };
        for next in self.letter_factors.len() as u32..=letter {
            self.letter_factors
                .push(self.rationals.factors.number(self.alphabet.letter(next).rational()));
        }
        let (product, factor) =
            (self.alphabet.times_letter(key.product, letter), self.letter_factors[letter as usize]);
        sum.add_parts(
            Key { word, product, ..key },
            &self.rationals.times(key.rational, factor),
            scalar,
        );
    }

    /// The table at n - 1.
    pub(super) fn previous(&mut self, table: Table) -> Table {
        let mut result = Table::default();
        result.0.reserve(table.0.len());
        for (key, scalar) in table.0 {
            for (rational, factor) in self.step(key, -1).iter() {
                let (key, scalar) = (Key { rational: *rational, ..key }, &scalar * factor);
                self.add_peeled(&mut result, key, &-&scalar);
                result.add(key, scalar);
            }
        }
        result
    }

    /// The table at n + 1.
    pub(super) fn next(&mut self, table: Table) -> Table {
        self.deepest_first(table, |numbers, key, scalar, result, shorter| {
            numbers.add_peeled(shorter, key, scalar);
            result.add_parts(key, &numbers.step(key, 1), scalar);
        })
    }

    pub(super) fn antidifference(&mut self, table: Table, summer: &mut Summer) -> Table {
        self.deepest_first(table, |numbers, key, scalar, result, shorter| {
            let reduced = numbers.reduce(key, summer);
            for (letter, factor) in &reduced.letters {
                let word = numbers.alphabet.words.prefixed(*letter, key.word);
                result
                    .add(Key { word, constants: key.constants, ..Key::default() }, scalar * factor);
            }
            result.add_parts(key, &reduced.g, scalar);
            for (rational, factor) in reduced.before.iter() {
                numbers.add_peeled(
                    shorter,
                    Key { rational: *rational, ..key },
                    &-(scalar * factor),
                );
            }
        })
    }

    fn reduce(&mut self, Key { product, rational, .. }: Key, summer: &mut Summer) -> Rc<Reduced> {
        if let Some(known) = self.reduced.get(&(product, rational)) {
            return known.clone();
        }
        let h = &self.alphabet.products[product];
        let (g, letters) = summer.reduce(&self.rationals.basis[rational], h);
        let before = self.rationals.parts(&(g.shift(Var::N, -1) / h.ratio())).into();
        let letters = letters
            .into_iter()
            .map(|(letter, c)| (self.alphabet.words.letter(&letter), c))
            .collect();
        let reduced = Reduced { g: self.rationals.parts(&g).into(), letters, before };
        self.reduced.entry((product, rational)).or_insert(reduced.into()).clone()
    }

    /// The terms by the length of their word.
    pub(super) fn by_depth(&self, table: Table) -> Vec<Table> {
        let mut counts = Vec::new();
        for depth in table.0.keys().map(|key| self.alphabet.words.depth(key.word)) {
            counts.resize(counts.len().max(depth + 1), 0);
            counts[depth] += 1;
        }
        let mut layers = vec![Table::default(); counts.len()];
        layers.iter_mut().zip(counts).for_each(|(layer, count)| layer.0.reserve(count));
        for (key, scalar) in table.0 {
            layers[self.alphabet.words.depth(key.word)].0.insert(key, scalar);
        }
        layers
    }

    /// Lets each term add to the result, and to the terms that are one letter shorter and still to come.
    fn deepest_first(
        &mut self,
        table: Table,
        mut visit: impl FnMut(&mut Self, Key, &Fraction, &mut Table, &mut Table),
    ) -> Table {
        let mut result = Table::default();
        result.0.reserve(table.0.len());
        let (mut layers, mut none) = (self.by_depth(table), Table::default());
        while let Some(layer) = layers.pop() {
            let shorter = layers.last_mut().unwrap_or(&mut none);
            layer
                .0
                .into_iter()
                .for_each(|(key, scalar)| visit(self, key, &scalar, &mut result, shorter));
        }
        result
    }
}
