//! Solves the identities of one weight, modulo primes and then exactly.
//!
//! The shuffle of a word's first Lyndon factor with its rest has that word as its largest term, so
//! those identities give all words in the Lyndon words. As many further identities as there are
//! Lyndon words then make a square system. It is regular modulo a prime, hence regular over the
//! rationals, and the integrals solve it. So whatever solves it exactly is their value.

use super::identities::{Identity, shuffle};
use super::words::{Level, lyndon_prefix};
use sumflow_algebra::modular::{Echelon, Prime, lift};
use sumflow_algebra::{Integer, Rational};

/// The words of one weight, and the shuffles that eliminate all but the Lyndon words.
pub(super) struct Unknowns {
    /// By position; `None` for a Lyndon word.
    pub shuffles: Vec<Option<Identity>>,
    pub lyndon_words: Vec<Vec<u8>>,
}

/// Each word as a vector over the Lyndon words, and over some constants behind them.
struct Reduced {
    prime: Prime,
    vectors: Vec<Vec<u32>>,
}

impl Reduced {
    fn add(&self, target: &mut [u32], terms: &[(usize, i64)]) {
        for &(word, factor) in terms {
            let by = self.prime.factor(self.prime.reduce(factor));
            self.prime.add_multiple(target, &self.vectors[word], by);
        }
    }
}

/// Picks identities that are independent of those before them.
pub(super) struct Selection {
    reduced: Reduced,
    echelon: Echelon,
    /// How many more it takes to fix all words.
    pub missing: usize,
}

impl Selection {
    pub fn accepts(&mut self, identity: &Identity) -> bool {
        let mut row = vec![0; self.reduced.vectors[0].len()];
        self.reduced.add(&mut row, &identity.terms);
        let is_new = self.echelon.insert(row).is_none();
        self.missing -= usize::from(is_new);
        is_new
    }
}

impl Unknowns {
    pub fn new(level: Level, weight: usize) -> Unknowns {
        let mut unknowns = Unknowns { shuffles: Vec::new(), lyndon_words: Vec::new() };
        for word in level.words(weight) {
            let (first, rest) = word.split_at(lyndon_prefix(&word));
            unknowns.shuffles.push((!rest.is_empty()).then(|| shuffle(level, first, rest)));
            unknowns.lyndon_words.extend(rest.is_empty().then_some(word.clone()));
        }
        unknowns
    }

    pub fn selection(&self) -> Selection {
        let (prime, missing) = (Prime::all().next().expect("a prime"), self.lyndon_words.len());
        let reduced = self.reduced(prime, |word| unit(word, missing), std::iter::repeat(&[][..]));
        Selection { reduced, echelon: Echelon::new(prime), missing }
    }

    /// All words from the Lyndon words. Each shuffle has a side, which fills the vector's end.
    fn reduced<'a>(
        &self,
        prime: Prime,
        lyndon: impl Fn(usize) -> Vec<u32>,
        mut sides: impl Iterator<Item = &'a [u32]>,
    ) -> Reduced {
        let (mut reduced, length) = (Reduced { prime, vectors: Vec::new() }, lyndon(0).len());
        let mut lyndon = (0..).map(lyndon);
        for (position, identity) in self.shuffles.iter().enumerate() {
            let vector = match identity.as_ref().and_then(|it| it.terms.split_last()) {
                None => lyndon.next().expect("the range has no end"),
                Some((&(word, multiple), smaller)) => {
                    assert_eq!(word, position, "a word is the largest term of its shuffle");
                    let (mut rest, mut vector) = (vec![0; length], vec![0; length]);
                    let side = sides.next().expect("each shuffle has a side");
                    let end = &mut rest[length - side.len()..];
                    prime.add_multiple(end, side, prime.factor(prime.reduce(-1)));
                    reduced.add(&mut rest, smaller);
                    let by = prime.inverse(prime.reduce(-multiple)).expect("the multiple is small");
                    prime.add_multiple(&mut vector, &rest, prime.factor(by));
                    vector
                }
            };
            reduced.vectors.push(vector);
        }
        reduced
    }

    /// The values of all words, one after the other, and their common denominator. `sides` has the
    /// values of the shuffles and then of the selected identities, as vectors of this dimension.
    pub fn solve(
        &self,
        selected: &[Identity],
        sides: &[Rational],
        dimension: usize,
    ) -> (Vec<Integer>, Integer) {
        let identities = Vec::from_iter(self.shuffles.iter().flatten().chain(selected));
        let holds = |(numerators, denominator): &(Vec<Integer>, Integer)| {
            sides.iter().enumerate().all(|(entry, side)| {
                let mut sum = Integer::default();
                for &(word, factor) in &identities[entry / dimension].terms {
                    let value = &numerators[word * dimension + entry % dimension];
                    sum += value * Integer::from(factor);
                }
                sum * side.denominator() == side.numerator() * denominator
            })
        };
        let mut images = Vec::new();
        let mut solutions = Prime::all().filter_map(|prime| {
            let sides = prime.rationals(sides)?;
            images.push((prime, self.image(prime, selected, &sides, dimension)?));
            lift(&images).filter(holds)
        });
        solutions.next().expect("a regular system has a solution")
    }

    /// The solution modulo a prime, unless the system is singular there.
    fn image(
        &self,
        prime: Prime,
        selected: &[Identity],
        sides: &[u32],
        dimension: usize,
    ) -> Option<Vec<u32>> {
        let (count, sides) = (self.lyndon_words.len(), Vec::from_iter(sides.chunks(dimension)));
        let reduced =
            self.reduced(prime, |word| unit(word, count + dimension), sides.iter().copied());
        let (mut echelon, mut rests) = (Echelon::new(prime), Vec::new());
        for (identity, side) in selected.iter().zip(&sides[sides.len() - count..]) {
            let mut row = vec![0; count + dimension];
            reduced.add(&mut row, &identity.terms);
            let mut rest = side.to_vec();
            prime.add_multiple(&mut rest, &row.split_off(count), prime.factor(prime.reduce(-1)));
            echelon.insert(row).is_none().then_some(())?;
            rests.push(rest);
        }
        let mut values = vec![vec![0; dimension]; count];
        for (word, value) in values.iter_mut().enumerate() {
            for (weight, rest) in echelon.insert(unit(word, count))?.into_iter().zip(&rests) {
                prime.add_multiple(value, rest, prime.factor(weight));
            }
        }
        Some(self.reduced(prime, |word| values[word].clone(), sides.into_iter()).vectors.concat())
    }
}

fn unit(position: usize, length: usize) -> Vec<u32> {
    let mut vector = vec![0; length];
    vector[position] = 1;
    vector
}
