//! The words of iterated integrals at a root of unity u, and their two products.
//!
//! The letter 0 is dt/t, and a letter j from 1 to the order of u is u^j dt/(1 - u^j t). So the
//! letter that diverges at 0 is the smallest, and the one that diverges at 1 is the largest.
//! Words are outermost first.

/// The order of the root of unity: 1 for zeta values, 2 for alternating sums, 4 or 6.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level(pub u8);

/// A level u^(sign k)/k^power of a sum with strict inequalities, as (power, sign).
pub(super) type Index = (usize, u8);

impl Level {
    /// The highest weight that has a table.
    pub fn highest_weight(self) -> usize {
        match self.0 {
            1 => 10,
            2 => 7,
            4 => 5,
            _ => 4,
        }
    }

    /// The letter dt/(1 - t).
    pub fn one(self) -> u8 {
        self.0
    }

    /// The letter of any power of u.
    pub fn letter(self, exponent: u8) -> u8 {
        (exponent + self.0 - 1) % self.0 + 1
    }

    /// All words of one weight, in lexicographic order.
    pub(super) fn words(self, weight: usize) -> impl Iterator<Item = Vec<u8>> + Clone {
        let base = usize::from(self.0) + 1;
        (0..base.pow(weight as u32)).map(move |number| {
            (0..weight as u32).rev().map(|place| (number / base.pow(place) % base) as u8).collect()
        })
    }

    /// The position of a word in [`Level::words`].
    pub(super) fn position(self, word: &[u8]) -> usize {
        word.iter().fold(0, |number, &a| number * (usize::from(self.0) + 1) + usize::from(a))
    }

    pub(super) fn converges(self, word: &[u8]) -> bool {
        word.first() != Some(&self.one()) && word.last() != Some(&0)
    }

    /// The sum that equals the integral of a word which does not end in 0.
    pub(super) fn sum(self, word: &[u8]) -> Vec<Index> {
        let mut outer = 0;
        let index = |run: &[u8]| {
            let letter = run[run.len() - 1];
            (run.len(), (letter + self.0 - std::mem::replace(&mut outer, letter)) % self.0)
        };
        word.split_inclusive(|&letter| letter != 0).map(index).collect()
    }

    /// The inverse of [`Level::sum`].
    pub(super) fn integral(self, sum: &[Index]) -> Vec<u8> {
        let (mut word, mut letter) = (Vec::new(), 0);
        for &(power, sign) in sum {
            letter = self.letter(letter + sign);
            word.resize(word.len() + power - 1, 0);
            word.push(letter);
        }
        word
    }

    /// The terms of the product of two sums.
    pub(super) fn quasi_shuffles(self, left: &[Index], right: &[Index]) -> Vec<Vec<Index>> {
        let merged = |a: &Index, b: &Index| Some((a.0 + b.0, (a.1 + b.1) % self.0));
        interleavings(left, right, &merged)
    }
}

/// The terms of the product of two iterated integrals.
pub fn shuffles<T: Clone>(left: &[T], right: &[T]) -> Vec<Vec<T>> {
    interleavings(left, right, &|_, _| None)
}

fn interleavings<T: Clone>(
    left: &[T],
    right: &[T],
    merged: &impl Fn(&T, &T) -> Option<T>,
) -> Vec<Vec<T>> {
    let (Some((a, u)), Some((b, v))) = (left.split_last(), right.split_last()) else {
        return vec![[left, right].concat()];
    };
    let endings = [(Some(a.clone()), u, right), (Some(b.clone()), left, v), (merged(a, b), u, v)];
    let mut all = Vec::new();
    for (last, left, right) in endings {
        let Some(last) = last else { continue };
        for mut word in interleavings(left, right, merged) {
            word.push(last.clone());
            all.push(word);
        }
    }
    all
}

/// The length of the longest Lyndon word that a word begins with (Duval's algorithm).
pub(crate) fn lyndon_prefix<T: Ord>(word: &[T]) -> usize {
    let (mut compared, mut next) = (0, 1);
    while next < word.len() && word[compared] <= word[next] {
        compared = if word[compared] < word[next] { 0 } else { compared + 1 };
        next += 1;
    }
    next - compared
}
