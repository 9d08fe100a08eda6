//! An expression as scalars by number, and the way there and back.

use super::alphabet::Alphabet;
use super::numbering::{Numbered, Words};
use super::rationals::{Parts, Rationals};
use crate::{Expr, Monomial, Term};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use sumflow_algebra::Fraction;

/// The term c r(n) h(n) S_w(n), with r a partial fraction. The default is 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key {
    pub word: u32,
    pub product: u32,
    pub constants: u32,
    pub rational: u32,
}

/// No scalar is 0, and none holds n.
#[derive(Clone)]
pub(super) struct Table<K = Key>(pub FxHashMap<K, Fraction>);

impl<K> Default for Table<K> {
    fn default() -> Self {
        Table(FxHashMap::default())
    }
}

impl<K: Eq + std::hash::Hash> Table<K> {
    /// Adds a term whose scalar is not 0.
    pub fn add(&mut self, key: K, scalar: Fraction) {
        match self.0.entry(key) {
            Entry::Vacant(slot) => drop(slot.insert(scalar)),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += scalar;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }
}

impl Table {
    /// The terms by the length of their word.
    pub fn by_depth(self, words: &Words) -> Vec<Table> {
        let mut counts = Vec::new();
        for depth in self.0.keys().map(|key| words.depth(key.word)) {
            counts.resize(counts.len().max(depth + 1), 0);
            counts[depth] += 1;
        }
        let mut layers = vec![Table::default(); counts.len()];
        layers.iter_mut().zip(counts).for_each(|(layer, count)| layer.0.reserve(count));
        for (key, scalar) in self.0 {
            layers[words.depth(key.word)].0.insert(key, scalar);
        }
        layers
    }

    /// Adds a term with these parts as its rational function.
    pub fn add_parts(&mut self, key: Key, parts: &[(u32, Fraction)], scalar: &Fraction) {
        for (rational, factor) in parts {
            let term = if factor.is_one() { scalar.clone() } else { scalar * factor };
            self.add(Key { rational: *rational, ..key }, term);
        }
    }
}

/// What summation makes of r(n) h(n): g(n) h(n) - g(n-1) h(n-1) + letters.
pub(super) struct Reduced {
    pub g: Parts,
    pub letters: Vec<(u32, Fraction)>,
    /// g(n-1) h(n-1)/h(n).
    pub before: Parts,
}

/// What the numbers in tables stand for, and what has been worked out for them.
pub(super) struct Numbers {
    pub alphabet: Alphabet,
    pub rationals: Rationals,
    pub constants: Numbered<Monomial>,
    /// Each letter's product, and its rational function among the factors.
    pub letters: Vec<(u32, u32)>,
    pub reduced: FxHashMap<(u32, u32), Arc<Reduced>>,
}

impl Default for Numbers {
    fn default() -> Self {
        let (alphabet, rationals, letters, reduced) = Default::default();
        let constants = Numbered::starting_with(Monomial::default());
        Numbers { alphabet, rationals, constants, letters, reduced }
    }
}

impl Numbers {
    /// Takes terms without traces.
    pub fn table<'a>(&mut self, terms: impl Iterator<Item = (&'a Term, &'a Fraction)>) -> Table {
        let mut table = Table::default();
        table.0.reserve(terms.size_hint().0);
        for (term, coefficient) in terms {
            let word = self.alphabet.words.number(&term.word);
            let (product, constants) = (
                self.alphabet.products.number(&term.product),
                self.constants.number(&term.constants),
            );
            for (rational, scalar) in self.rationals.parts(coefficient) {
                table.add(Key { word, product, constants, rational }, scalar);
            }
        }
        table
    }

    pub fn expr(&mut self, table: &Table) -> Expr {
        let terms = self.gathered(table).into_iter().map(|(key, coefficient)| {
            let (word, product) =
                (self.alphabet.word(key.word), self.alphabet.products[key.product].clone());
            (Term { word, product, constants: self.constants[key.constants].clone() }, coefficient)
        });
        Expr(terms.collect())
    }

    /// Each term with its whole rational function, in place of a partial fraction.
    pub fn gathered(&mut self, table: &Table) -> Vec<(Key, Fraction)> {
        let mut entries = Vec::from_iter(table.0.iter().map(|(key, scalar)| (*key, scalar)));
        entries.sort_unstable_by_key(|entry| entry.0);
        let groups = entries.chunk_by(|a, b| Key { rational: b.0.rational, ..a.0 } == b.0);
        let sum = |group: &[(Key, &Fraction)]| {
            (
                group[0].0,
                self.rationals.sum(group.iter().map(|&(key, scalar)| (key.rational, scalar))),
            )
        };
        groups.map(sum).collect()
    }
}
