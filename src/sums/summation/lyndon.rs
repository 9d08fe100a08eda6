//! Rewrites words as polynomials in Lyndon words, whose sums are algebraically independent
//! (Radford 1979; Hoffman, "Quasi-shuffle products", 2000).
//!
//! Cut a word after its first Lyndon factor. The product of the two pieces holds the word itself,
//! and otherwise only words that are shorter or come earlier.

use crate::{Expr, Letter, Monomial, Multiplier, Product, Term, Word};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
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

/// Reduces expressions to independent sums, and keeps each word's polynomial.
#[derive(Default)]
pub struct IndependentSums {
    multiplier: Multiplier,
    expansions: BTreeMap<Word, Rc<Polynomial>>,
    names: BTreeMap<Letter, Vec<Name>>,
}

/// A number, in a form that does not depend on how the tower was built.
type Name = Result<Root, Fraction>;

impl IndependentSums {
    /// The same sequence as a polynomial in Lyndon words.
    pub fn reduce(&mut self, expr: &Expr) -> Polynomial {
        let mut result = Polynomial::default();
        for (term, coefficient) in expr.0.iter() {
            if term.has_traces() {
                let Term { word, product, constants } = term.clone();
                let sums = Vec::from_iter(Some(word).filter(|word| word.depth() > 0));
                result.add_term(PolynomialTerm { sums, product, constants }, coefficient.clone());
                continue;
            }
            for (part, factor) in self.expand(&term.word).iter() {
                let (product, constants) =
                    (part.product.times(&term.product), term.constants.clone());
                let part = PolynomialTerm { sums: part.sums.clone(), product, constants };
                result.add_term(part, coefficient * factor);
            }
        }
        result
    }

    fn expand(&mut self, word: &Word) -> Rc<Polynomial> {
        if let Some(known) = self.expansions.get(word) {
            return known.clone();
        }
        let mut letters: Vec<Letter> = word.clone().into();
        let rest = Word::from(letters.split_off(self.first_factor(&letters)));
        let first = Word::from(letters);
        let polynomial = if rest.depth() == 0 {
            let sums = if word.depth() == 0 { Vec::new() } else { vec![word.clone()] };
            Polynomial::term(PolynomialTerm { sums, ..Default::default() }, Fraction::one())
        } else {
            let mut others = Expr::clone(&self.multiplier.words(&first, &rest));
            let count = others.0.remove(&Term { word: word.clone(), ..Term::default() });
            let mut polynomial = self.reduce(&-others);
            for (mut term, coefficient) in Polynomial::clone(&self.expand(&rest)) {
                term.sums.insert(term.sums.partition_point(|sum| *sum < first), first.clone());
                polynomial.add_term(term, coefficient);
            }
            polynomial.scaled(&count.expect("a shuffle holds the concatenation").pow(-1))
        };
        let polynomial = Rc::new(polynomial);
        self.expansions.insert(word.clone(), polynomial.clone());
        polynomial
    }

    /// The length of the first Lyndon factor, by Duval's algorithm.
    fn first_factor(&mut self, letters: &[Letter]) -> usize {
        let mut period = letters.len().min(1);
        for position in 1..letters.len() {
            match self.compare(&letters[position - period], &letters[position]) {
                std::cmp::Ordering::Less => period = position + 1,
                std::cmp::Ordering::Equal => (),
                std::cmp::Ordering::Greater => break,
            }
        }
        period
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
