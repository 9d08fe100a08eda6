//! Rewrites words as polynomials in Lyndon words, whose sums are algebraically independent
//! (Radford 1979; Hoffman, "Quasi-shuffle products", 2000).
//!
//! Cut a word after its first Lyndon factor. The product of the two pieces holds the word itself,
//! and otherwise only words that are shorter or come earlier. So one pass from the last word to the
//! first leaves only products of Lyndon words.

use super::numbering::Words;
use super::table::{Key, Numbers, Table};
use crate::{Expr, Letter, Monomial, Multiplier, Product, Term, Word};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Root, Var};

/// A product of sums, with a hypergeometric product and constants.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PolynomialTerm {
    /// Lyndon words, ascending, each as often as its power. A term with traces keeps its one word.
    pub sums: Vec<Word>,
    /// The product h.
    pub product: Product,
    /// The constants.
    pub constants: Monomial,
}

/// A polynomial in algebraically independent sums, over the rational functions of the index.
pub type Polynomial = Combination<PolynomialTerm>;

/// Reduces expressions to independent sums, and keeps the products of words that it has made.
#[derive(Default)]
pub struct IndependentSums {
    numbers: Numbers,
    multiplier: Multiplier,
    /// The product of two letters in letters, unless part of it telescopes.
    merged: FxHashMap<(u32, u32), Option<Scalars>>,
    shuffles: FxHashMap<(u32, u32), Option<Scalars>>,
    /// Lists of Lyndon words, as words whose letters are those.
    factors: Words,
    names: BTreeMap<Letter, Vec<Name>>,
}

/// Letters or words, each with a scalar.
type Scalars = Rc<[(u32, Fraction)]>;

/// For each word, what it is multiplied by. There, a key's word is a list of Lyndon words.
type Pending = FxHashMap<u32, Table>;

/// A number, in a form that does not depend on how the tower was built.
type Name = Result<Root, Fraction>;

impl IndependentSums {
    /// The same sequence as a polynomial in Lyndon words.
    pub fn reduce(&mut self, expr: &Expr) -> Polynomial {
        let table = self.numbers.table(expr.0.iter().filter(|(term, _)| !term.has_traces()));
        let mut layers = vec![Pending::default()];
        for (key, scalar) in table.0 {
            let depth = self.numbers.alphabet.words.depth(key.word);
            layers.resize_with(layers.len().max(depth + 1), Pending::default);
            layers[depth].entry(key.word).or_default().add(Key { word: 0, ..key }, scalar);
        }
        while layers.len() > 1 {
            self.reduce_deepest(&mut layers);
        }

        let plain = self
            .numbers
            .gathered(&layers[0].remove(&0).unwrap_or_default())
            .into_iter()
            .map(|(key, coefficient)| {
                let Numbers { alphabet, constants, .. } = &mut self.numbers;
                let factors = std::iter::successors(self.factors.split(key.word), |&(_, rest)| {
                    self.factors.split(rest)
                });
                let mut sums = Vec::from_iter(factors.map(|(word, _)| alphabet.word(word)));
                sums.sort();
                let (product, constants) =
                    (alphabet.products[key.product].clone(), constants[key.constants].clone());
                (PolynomialTerm { sums, product, constants }, coefficient)
            });
        let traced =
            expr.0.iter().filter(|(term, _)| term.has_traces()).map(|(term, coefficient)| {
                let Term { word, product, constants } = term.clone();
                let sums = Vec::from_iter(Some(word).filter(|word| word.depth() > 0));
                (PolynomialTerm { sums, product, constants }, coefficient.clone())
            });
        plain.chain(traced).collect()
    }

    /// Takes a Lyndon word out of each longest word.
    fn reduce_deepest(&mut self, layers: &mut Vec<Pending>) {
        let (depth, ranks) = (layers.len() - 1, self.ranks());
        let ranked = |words: &Words, word: u32| {
            let letters =
                std::iter::successors(words.split(word), |&(_, inner)| words.split(inner));
            (Vec::from_iter(letters.map(|(letter, _)| ranks[letter as usize])), word)
        };
        let mut queue = BTreeSet::from_iter(
            layers[depth].keys().map(|&word| ranked(&self.numbers.alphabet.words, word)),
        );
        while let Some((letters, word)) = queue.pop_last() {
            let Some(mut terms) = layers[depth].remove(&word).filter(|terms| !terms.0.is_empty())
            else {
                continue;
            };
            let (first, rest) = self.cut(word, first_factor(&letters));
            if rest != 0 {
                let mut others = self.product(first, rest);
                let count = others.0.remove(&Key { word, ..Key::default() });
                let unit = count.expect("a shuffle holds the concatenation").pow(-1);
                terms.0.values_mut().for_each(|scalar| *scalar *= &unit);
                for (other, factor) in others.0 {
                    let words = &self.numbers.alphabet.words;
                    let sum =
                        layers[words.depth(other.word)].entry(other.word).or_insert_with(|| {
                            queue.extend(
                                (words.depth(other.word) == depth)
                                    .then(|| ranked(words, other.word)),
                            );
                            Table::default()
                        });
                    self.add_times(sum, &terms, other, &-factor);
                }
            }
            let sum = layers[self.numbers.alphabet.words.depth(rest)].entry(rest).or_default();
            for (key, scalar) in terms.0 {
                sum.add(Key { word: self.with_factor(key.word, first), ..key }, scalar);
            }
        }
        layers.pop();
    }

    /// Adds the terms times a scalar, and times the product and the partial fraction of a key.
    fn add_times(&mut self, sum: &mut Table, terms: &Table, by: Key, factor: &Fraction) {
        if (by.product, by.rational) == (0, 0) {
            return terms.0.iter().for_each(|(key, scalar)| sum.add(*key, scalar * factor));
        }
        let rational = &self.numbers.rationals.basis[by.rational] * factor;
        self.numbers.add_times(
            sum,
            terms,
            &rational,
            &self.numbers.alphabet.products[by.product].clone(),
        );
    }

    /// The first letters of a word, and the others.
    fn cut(&mut self, word: u32, length: usize) -> (u32, u32) {
        let Some((letter, inner)) = self.numbers.alphabet.words.split(word).filter(|_| length > 0)
        else {
            return (0, word);
        };
        let (first, rest) = self.cut(inner, length - 1);
        (self.numbers.alphabet.words.prefixed(letter, first), rest)
    }

    /// A list of Lyndon words with one more. They are in order, so that equal products are one list.
    fn with_factor(&mut self, factors: u32, word: u32) -> u32 {
        match self.factors.split(factors) {
            Some((first, rest)) if first < word => {
                let rest = self.with_factor(rest, word);
                self.factors.prefixed(first, rest)
            }
            _ => self.factors.prefixed(word, factors),
        }
    }

    /// The product of two sums.
    fn product(&mut self, left: u32, right: u32) -> Table {
        if let Some(words) = self.shuffle(left, right) {
            return Table(
                words.0.into_iter().map(|(word, c)| (Key { word, ..Key::default() }, c)).collect(),
            );
        }
        let [left, right] = [left, right].map(|word| self.numbers.alphabet.word(word));
        self.numbers.table(self.multiplier.words(&left, &right).0.iter())
    }

    /// The quasi-shuffle of two words that are not empty, unless some product of letters telescopes.
    fn shuffle(&mut self, left: u32, right: u32) -> Option<Table<u32>> {
        let words = &self.numbers.alphabet.words;
        let ((a, u), (b, v)) = words.split(left).zip(words.split(right))?;
        let mut sum = Table::default();
        let merged = self.merged(a, b)?;
        let merged = merged.iter().map(|(letter, c)| (*letter, -c, (u, v)));
        for (letter, factor, inner) in
            [(a, Fraction::one(), (u, right)), (b, Fraction::one(), (left, v))]
                .into_iter()
                .chain(merged)
        {
            for (word, c) in self.inner_shuffle(inner)?.iter() {
                sum.add(self.numbers.alphabet.words.prefixed(letter, *word), c * &factor);
            }
        }
        Some(sum)
    }

    fn inner_shuffle(&mut self, (left, right): (u32, u32)) -> Option<Scalars> {
        let key = (left.min(right), left.max(right));
        if key.0 == 0 {
            return Some([(key.1, Fraction::one())].into());
        }
        if let Some(known) = self.shuffles.get(&key) {
            return known.clone();
        }
        let words = self.shuffle(left, right).map(|words| words.0.into_iter().collect());
        self.shuffles.entry(key).or_insert(words).clone()
    }

    fn merged(&mut self, a: u32, b: u32) -> Option<Scalars> {
        let words = &mut self.numbers.alphabet.words;
        let merged = self.merged.entry((a, b)).or_insert_with(|| {
            let letters = self.multiplier.merged(&words.letters[a], &words.letters[b])?;
            Some(letters.into_iter().map(|(letter, c)| (words.letter(&letter), c)).collect())
        });
        merged.clone()
    }

    /// The place of each letter so far in the order of [`Self::compare`].
    fn ranks(&mut self) -> Vec<u32> {
        let letters = self.numbers.alphabet.words.letters.values.clone();
        let (mut sorted, mut ranks) = (Vec::from_iter(0..letters.len()), vec![0; letters.len()]);
        sorted.sort_by(|&a, &b| self.compare(&letters[a], &letters[b]));
        (0..).zip(sorted).for_each(|(rank, letter)| ranks[letter] = rank);
        ranks
    }

    /// Orders letters alike in every task, so that all blocks of a result share one basis.
    fn compare(&mut self, a: &Letter, b: &Letter) -> std::cmp::Ordering {
        let is_plain = |letter: &Letter| !letter.product().ratio().is_algebraic();
        if is_plain(a) || is_plain(b) {
            return (is_plain(a), a).cmp(&(is_plain(b), b));
        }
        let mut key = |letter: &Letter| {
            let names = self.names.entry(letter.clone()).or_insert_with(|| {
                let (u, v) = letter.product().ratio().split(Var::N);
                let numbers = [u.coefficients(), v.coefficients()].concat().into_iter();
                numbers.map(|c| c / v.leading()).map(|c| Root::of(&c).ok_or(c)).collect()
            });
            (letter.rational().clone(), names.clone(), letter.clone())
        };
        key(a).cmp(&key(b))
    }
}

/// The length of the first Lyndon factor, by Duval's algorithm.
fn first_factor(letters: &[u32]) -> usize {
    let mut period = letters.len().min(1);
    for position in 1..letters.len() {
        match letters[position - period].cmp(&letters[position]) {
            std::cmp::Ordering::Less => period = position + 1,
            std::cmp::Ordering::Equal => (),
            std::cmp::Ordering::Greater => break,
        }
    }
    period
}
