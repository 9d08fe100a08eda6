//! Numbers for values that recur, so that they are compared and stored once.

use crate::{Letter, Word};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Values in the order in which they were first met.
pub(super) struct Numbered<T> {
    pub values: Vec<T>,
    numbers: BTreeMap<T, u32>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Numbered { values: Vec::new(), numbers: BTreeMap::new() }
    }
}

impl<T: Ord + Clone> Numbered<T> {
    pub fn starting_with(first: T) -> Self {
        Numbered { values: vec![first.clone()], numbers: [(first, 0)].into() }
    }

    pub fn number(&mut self, value: &T) -> u32 {
        self.numbers.get(value).copied().unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len() as u32);
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

impl<T> std::ops::Index<u32> for Numbered<T> {
    type Output = T;
    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}

/// Words as a letter before a word of lower number. The empty word is 0.
#[derive(Default)]
pub(super) struct Words {
    pub letters: Numbered<Letter>,
    /// The letter and the inner word of each word from 1 on.
    pub parts: Vec<(u32, u32)>,
    depths: Vec<u32>,
    numbers: FxHashMap<(u32, u32), u32>,
    /// Most letters are copies of a few. Keeping one keeps its address from being used again.
    by_address: FxHashMap<usize, (Letter, u32)>,
}

impl Words {
    pub fn letter(&mut self, letter: &Letter) -> u32 {
        let entry = self.by_address.entry(letter.address());
        entry.or_insert_with(|| (letter.clone(), self.letters.number(letter))).1
    }

    pub fn number(&mut self, word: &Word) -> u32 {
        let Some((letter, inner)) = word.split() else { return 0 };
        let (inner, letter) = (self.number(inner), self.letter(letter));
        self.prefixed(letter, inner)
    }

    pub fn prefixed(&mut self, letter: u32, inner: u32) -> u32 {
        *self.numbers.entry((letter, inner)).or_insert_with(|| {
            self.depths.push(inner.checked_sub(1).map_or(0, |i| self.depths[i as usize]) + 1);
            self.parts.push((letter, inner));
            self.parts.len() as u32
        })
    }

    /// The outermost letter and the inner word.
    pub fn split(&self, word: u32) -> Option<(u32, u32)> {
        Some(self.parts[word.checked_sub(1)? as usize])
    }

    /// The word of the two innermost letters.
    pub fn end(&self, mut word: u32) -> u32 {
        for _ in 2..self.depth(word) {
            word = self.parts[word as usize - 1].1;
        }
        word
    }

    pub fn depth(&self, word: u32) -> usize {
        word.checked_sub(1).map_or(0, |i| self.depths[i as usize] as usize)
    }
}
