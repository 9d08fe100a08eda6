//! Numbers for products, letters and words. The empty word and the product 1 are 0.

use super::numbering::{Numbered, Words};
use crate::{Letter, Product, Word};
use rustc_hash::FxHashMap;

pub(super) struct Alphabet {
    pub products: Numbered<Product>,
    pub words: Words,
    times: FxHashMap<(u32, u32), u32>,

    /// The words that have been written out, which then share their inner sums.
    written: FxHashMap<u32, Word>,
}

impl Default for Alphabet {
    fn default() -> Self {
        let (words, times, written) = Default::default();
        Alphabet { products: Numbered::starting_with(Product::default()), words, times, written }
    }
}

impl Alphabet {
    pub fn letter(&self, letter: u32) -> &Letter {
        &self.words.letters[letter]
    }

    /// The product of two products.
    pub fn times(&mut self, left: u32, right: u32) -> u32 {
        if left == 0 || right == 0 {
            return left + right;
        }
        let products = &mut self.products;
        *self
            .times
            .entry((left, right))
            .or_insert_with(|| products.number(&products[left].times(&products[right])))
    }

    pub fn word(&mut self, word: u32) -> Word {
        let Some((letter, inner)) = self.words.split(word) else { return Word::default() };
        if let Some(known) = self.written.get(&word) {
            return known.clone();
        }
        let written = self.word(inner).prefixed(self.letter(letter).clone());
        self.written.insert(word, written.clone());
        written
    }
}
