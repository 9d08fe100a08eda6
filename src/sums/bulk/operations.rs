//! Products with a hypergeometric term, and sums by the rule of [`Summer::antidifference`].

use super::table::{Key, Numbers, Reduced, Table};
use crate::{Product, Summer};
use std::sync::Arc;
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

    /// Numbers the product and the rational function of each new letter.
    pub(super) fn number_letters(&mut self) {
        for letter in &self.alphabet.words.letters.values[self.letters.len()..] {
            let product = self.alphabet.products.number(letter.product());
            self.letters.push((product, self.rationals.factors.number(letter.rational())));
        }
    }

    /// Each term adds to the result, and to the terms that are one letter shorter and still to come.
    pub(super) fn antidifference(&mut self, table: Table, summer: &mut Summer) -> Table {
        self.number_letters();
        let mut result = Table::default();
        result.0.reserve(table.0.len());
        let mut layers = table.by_depth(&self.alphabet.words);
        while let Some(layer) = layers.pop() {
            for (key, scalar) in layer.0 {
                let reduced = self.reduce(key, summer);
                for (letter, factor) in &reduced.letters {
                    let word = self.alphabet.words.prefixed(*letter, key.word);
                    result.add(
                        Key { word, constants: key.constants, ..Key::default() },
                        &scalar * factor,
                    );
                }
                result.add_parts(key, &reduced.g, &scalar);
                let Some(((letter, word), shorter)) =
                    self.alphabet.words.split(key.word).zip(layers.last_mut())
                else {
                    continue;
                };
                let (own, factor) = self.letters[letter as usize];
                for (rational, c) in reduced.before.iter() {
                    let key = Key { word, product: self.alphabet.times(key.product, own), ..key };
                    shorter.add_parts(
                        key,
                        &self.rationals.times(*rational, factor),
                        &-(&scalar * c),
                    );
                }
            }
        }
        result
    }

    fn reduce(&mut self, Key { product, rational, .. }: Key, summer: &mut Summer) -> Arc<Reduced> {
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
}
