//! Letters, and the words that name nested sums.

use crate::Product;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::sync::Arc;
use sumflow_algebra::{Fraction, Poly, Var};

/// A summand r(k) h(k) from the fixed basis of those that do not telescope.
///
/// For h = z^k, r is k^j / p(k)^m with p a monic representative and j below its degree.
/// Only summation makes letters, which keeps them in the basis.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Letter {
    /// The index of a harmonic sum, or 0. It spares most comparisons a look at the summand.
    index: i32,
    summand: Arc<(Product, Fraction)>,
}

#[derive(Serialize, Deserialize)]
enum Stored {
    Harmonic(std::num::NonZeroI16),
    Other(Product, Fraction),
}

impl Letter {
    pub(crate) fn new(product: Product, rational: Fraction) -> Letter {
        let power = rational.valuation(Var::N).unwrap_or(0);
        let index = match (product.ratio().to_i64(), i16::try_from(-power)) {
            _ if product.trace().is_some() => 0,
            (Some(sign @ (1 | -1)), Ok(weight)) if rational == reciprocal_power(-power) => {
                sign as i32 * i32::from(weight)
            }
            _ => 0,
        };
        Letter { index, summand: Arc::new((product, rational)) }
    }

    /// The letter sign(index)^k / k^|index| of a harmonic sum.
    pub fn harmonic(index: std::num::NonZeroI16) -> Letter {
        let index = i64::from(index.get());
        let summand = (Product::geometric(index.signum().into()), reciprocal_power(index.abs()));
        Letter { index: index as i32, summand: Arc::new(summand) }
    }

    /// The same for all copies of this letter, while one lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.summand).addr()
    }

    /// The factor h.
    pub fn product(&self) -> &Product {
        &self.summand.0
    }

    /// The factor r, in [`Var::N`].
    pub fn rational(&self) -> &Fraction {
        &self.summand.1
    }
}

fn reciprocal_power(power: i64) -> Fraction {
    Poly::one().times_power(power.max(0)).to_fraction(Var::N).pow(-1)
}

/// Harmonic letters come last, as ..., -2, 2, -1, 1. Lyndon words in this order are the
/// customary basis: `S[2,1,n]`, `S[-2,1,n]`, `S[-1,1,n]`.
impl Ord for Letter {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |index: i32| (index != 0, -index.abs(), index);
        match (self.index, other.index) {
            (0, 0) if !Arc::ptr_eq(&self.summand, &other.summand) => {
                self.summand.cmp(&other.summand)
            }
            (own, others) => rank(own).cmp(&rank(others)),
        }
    }
}

impl PartialOrd for Letter {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Letter {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Letter {}

impl From<Stored> for Letter {
    fn from(stored: Stored) -> Self {
        match stored {
            Stored::Harmonic(index) => Letter::harmonic(index),
            Stored::Other(product, rational) => Letter::new(product, rational),
        }
    }
}

impl From<Letter> for Stored {
    fn from(letter: Letter) -> Self {
        match std::num::NonZeroI16::new(letter.index as i16) {
            Some(index) => Stored::Harmonic(index),
            None => Stored::Other(letter.product().clone(), letter.rational().clone()),
        }
    }
}

/// The sum S_{aw}(n) = Sum[a(k) S_w(k), {k, 1, n}]; the empty word is 1. Longer words sort last.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<Letter>", into = "Vec<Letter>")]
pub struct Word {
    depth: usize,
    /// Words share their inner sums.
    letters: Option<Arc<(Letter, Word)>>,
    has_traces: bool,
}

impl Word {
    /// The sum of `letter` times this sum.
    pub fn prefixed(&self, letter: Letter) -> Word {
        let has_traces = self.has_traces || letter.product().trace().is_some();
        Word { depth: self.depth + 1, letters: Some(Arc::new((letter, self.clone()))), has_traces }
    }

    /// The outermost letter and the inner sum.
    pub fn split(&self) -> Option<(&Letter, &Word)> {
        self.letters.as_deref().map(|(letter, inner)| (letter, inner))
    }

    /// The letters, outermost first.
    pub fn letters(&self) -> impl Iterator<Item = &Letter> {
        std::iter::successors(self.split(), |(_, inner)| inner.split()).map(|(letter, _)| letter)
    }

    /// Whether some letter is summed over roots.
    pub fn has_traces(&self) -> bool {
        self.has_traces
    }

    /// The number of letters.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.letters, &other.letters) {
            (Some(own), Some(others)) if self.depth == other.depth && !Arc::ptr_eq(own, others) => {
                own.cmp(others)
            }
            _ => self.depth.cmp(&other.depth),
        }
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Word {}

impl From<Vec<Letter>> for Word {
    fn from(letters: Vec<Letter>) -> Self {
        letters.into_iter().rev().fold(Word::default(), |inner, letter| inner.prefixed(letter))
    }
}

impl From<Word> for Vec<Letter> {
    fn from(word: Word) -> Self {
        word.letters().cloned().collect()
    }
}
