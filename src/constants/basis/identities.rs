//! The identities among the integrals of one weight.
//!
//! A divergent word has its shuffle-regularized value, in which the words 0 and 1 are 0. The product
//! of sums holds for these values if at most one factor diverges, and only as `S[1,Infinity]`: the
//! regularizations of sums and of integrals differ from the square of the logarithm on.

use super::words::{Level, shuffles};
use std::collections::BTreeMap;

/// What a combination of words equals.
#[derive(Clone)]
pub(super) enum Side {
    Zero,
    /// The product of two shorter words.
    Product(Vec<u8>, Vec<u8>),
    /// A generator of the basis, by number.
    Generator(usize),
}

/// A combination of words, by position, and what it equals.
#[derive(Clone)]
pub(super) struct Identity {
    pub terms: Vec<(usize, i64)>,
    pub side: Side,
}

impl Identity {
    pub fn new(level: Level, words: impl IntoIterator<Item = (Vec<u8>, i64)>, side: Side) -> Self {
        let mut terms = BTreeMap::new();
        for (word, factor) in words {
            *terms.entry(level.position(&word)).or_default() += factor;
        }
        Identity { terms: terms.into_iter().filter(|term| term.1 != 0).collect(), side }
    }
}

/// The product of two integrals.
pub(super) fn shuffle(level: Level, left: &[u8], right: &[u8]) -> Identity {
    let words = shuffles(left, right).into_iter().map(|word| (word, 1));
    Identity::new(level, words, Side::Product(left.into(), right.into()))
}

/// All identities but those of the shuffle, the cheapest first.
pub(super) fn all(level: Level, weight: usize) -> impl Iterator<Item = Identity> {
    let regularized = [0, level.one()].into_iter().filter(move |_| weight == 1);
    (regularized.map(move |letter| Identity::new(level, [(vec![letter], 1)], Side::Zero)))
        .chain([2, 3].into_iter().flat_map(move |power| distributions(level, weight, power)))
        .chain(quasi_shuffles(level, weight))
        .chain(reflections(level, weight))
}

fn convergent(level: Level, weight: usize) -> impl Iterator<Item = Vec<u8>> + Clone {
    level.words(weight).filter(move |word| level.converges(word))
}

/// The products of two sums.
fn quasi_shuffles(level: Level, weight: usize) -> impl Iterator<Item = Identity> {
    (1..=weight / 2).flat_map(move |shorter| {
        let harmonic = (shorter == 1).then(|| vec![level.one()]);
        convergent(level, shorter).chain(harmonic).flat_map(move |left| {
            convergent(level, weight - shorter).map(move |right| {
                let sums = level.quasi_shuffles(&level.sum(&left), &level.sum(&right));
                let words = sums.iter().map(|sum| (level.integral(sum), 1));
                Identity::new(level, words, Side::Product(left.clone(), right))
            })
        })
    })
}

/// The substitution t -> t^`power`, in the words whose poles have all those roots at this level.
fn distributions(level: Level, weight: usize, power: u8) -> impl Iterator<Item = Identity> {
    let has_roots = move |word: &Vec<u8>| word.iter().chain([&level.0]).all(|a| a % power == 0);
    convergent(level, weight).filter(has_roots).map(move |word| {
        let image = |&letter: &u8| match letter {
            0 => vec![(0, power.into())],
            _ => (0..power).map(|k| (level.letter((letter + k * level.0) / power), 1)).collect(),
        };
        substituted(level, &word, word.iter().map(image))
    })
}

/// The substitution t -> (1 - t)/(1 + t), or t -> 1 - t for zeta values. It reverses the path.
/// It keeps no other poles on the unit circle than the fourth roots of unity.
fn reflections(level: Level, weight: usize) -> impl Iterator<Item = Identity> {
    let is_kept = move |word: &Vec<u8>| word.iter().all(|a| 4 * a % level.0 == 0);
    convergent(level, weight).filter(is_kept).map(move |word| {
        let (one, minus) = (level.one(), level.0 / 2);
        let image = |&letter: &u8| match letter {
            _ if level.0 == 1 => vec![(1 - letter, 1)],
            0 => vec![(one, 1), (minus, -1)],
            _ if letter == one => vec![(0, 1), (minus, 1)],
            _ if letter == minus => vec![(minus, 1)],
            _ => vec![(minus, 1), (level.0 - letter, -1)],
        };
        substituted(level, &word, word.iter().rev().map(image))
    })
}

/// That a word equals the concatenation of these combinations of letters.
fn substituted(
    level: Level,
    word: &[u8],
    images: impl Iterator<Item = Vec<(u8, i64)>>,
) -> Identity {
    Identity::new(level, concatenated(images).into_iter().chain([(word.into(), -1)]), Side::Zero)
}

/// Multiplies out a word whose letters are combinations.
pub(super) fn concatenated(letters: impl Iterator<Item = Vec<(u8, i64)>>) -> Vec<(Vec<u8>, i64)> {
    letters.fold(vec![(Vec::new(), 1)], |words, choices| {
        let longer = words.iter().flat_map(|(word, factor)| {
            choices
                .iter()
                .map(move |&(letter, own)| ([&word[..], &[letter]].concat(), factor * own))
        });
        longer.collect()
    })
}
