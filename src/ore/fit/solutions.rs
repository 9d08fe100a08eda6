//! The solution of a large recurrence L y = 0, found modulo primes without factoring.
//!
//! The factors of a guessed recurrence are far larger than its solutions, so this builds the
//! solutions directly. Taking one innermost letter off all words of a solution leaves a solution.
//! So each solution is r(n) h(n) plus a combination of simpler solutions v with a letter a put
//! inside. L takes such a v·a to a hypergeometric term, and linear algebra on its values at a few
//! hundred indices finds the combinations that cancel. Only the final answer is lifted to Q.
//!
//! It is not complete. What it finds is proved, by exact substitution and by the first values.

use super::ansatz::Ansatz;
use super::proof::annihilates;
use crate::recurrence::Recurrence;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;
use sumflow_algebra::modular::{Echelon, Prime};
use sumflow_algebra::{Fraction, Poly, Rational, Var, lift};
use sumflow_diagnostic::progress;
use sumflow_sums::{Constant, Evaluator, Expr, Letter, Monomial, Residues, Term, Word};

/// How many more indices than unknowns each linear system has.
const SPARE: usize = 8;

/// For each word and product (by position), the numerator's coefficients and then the values of
/// the word's factor at the indices. Words share these with the solutions that they come from.
type Image = BTreeMap<(Word, usize), Rc<[u32]>>;

/// The closed form of the solution with these values at `start`, `start + 1`, ..., and the
/// index from which it holds. The recurrence must hold for the values from `start` on.
pub fn fit(recurrence: &Recurrence, values: &[Rational], start: i64) -> Option<(Expr, i64)> {
    let (ansatz, order) = (Ansatz::new(recurrence)?, recurrence.order() as usize);
    let singular = ansatz.denominator.integer_roots().into_iter().chain(ansatz.last_root);
    let first = singular.map(|root| root + 1).fold(start.max(1), i64::max);
    let values = values.get(usize::try_from(first - start).ok()?..)?.get(..order + SPARE)?;

    // The constants of integration are no larger than the values that fix them.
    let bits = values.iter().map(|v| v.numerator().bits() + v.denominator().bits()).sum::<u64>();
    let (mut images, mut failures) = (Vec::new(), 0);
    for prime in Prime::all().take(32 + bits as usize / 16) {
        progress(|| format!("ansatz for order {order}, {} primes so far", images.len()));
        match Builder::new(recurrence, &ansatz, prime, first as usize)
            .and_then(|b| b.solution(values))
        {
            Some(image) => images.push((prime, image)),
            None if failures > images.len() => return None,
            None => failures += 1,
        }
        if let Some(closed) = lifted(&ansatz, &images) {
            progress(|| format!("proving a closed form of {} terms", closed.0.keys().count()));
            let mut evaluator = Evaluator::default();
            let agrees = (first..).zip(values).all(|(n, value)| {
                let value = Constant::term(Monomial::default(), value.clone().into());
                evaluator.value(&closed, n) == Some(value)
            });
            return (agrees && annihilates(recurrence, &closed)).then_some((closed, first));
        }
    }
    None
}

fn lifted(ansatz: &Ansatz, images: &[(Prime, Image)]) -> Option<Expr> {
    let keys: BTreeSet<_> = images.iter().flat_map(|(_, image)| image.keys()).collect();
    let zeros = vec![0; ansatz.length];
    let flat = |image: &Image| -> Vec<u32> {
        let numerator = |key| image.get(key).map_or(&zeros[..], |entry| &entry[..ansatz.length]);
        keys.iter().copied().flat_map(numerator).copied().collect()
    };
    let (integers, common) =
        lift(&images.iter().map(|(p, image)| (*p, flat(image))).collect::<Vec<_>>())?;
    let denominator = ansatz.denominator.to_fraction(Var::N) * Fraction::from(common);
    let terms =
        keys.into_iter().zip(integers.chunks(ansatz.length)).map(|((word, product), integers)| {
            let numerator = Poly::new(integers.iter().cloned().map(Fraction::from).collect());
            let term = Term {
                word: word.clone(),
                product: ansatz.products[*product].clone(),
                ..Term::default()
            };
            (term, numerator.to_fraction(Var::N) / &denominator)
        });
    Some(Expr(terms.collect()))
}

/// Finds a basis of the solutions modulo one prime, at the indices from `first` on.
struct Builder<'a> {
    ansatz: &'a Ansatz,
    prime: Prime,
    first: usize,
    /// The values of a_d, ..., a_0 wherever all d + 1 indices are tabulated.
    coefficients: Vec<Vec<u32>>,
    tables: Residues,
    /// For each product: the candidates whose images under L are independent, and those images.
    candidates: Vec<(Vec<Image>, Echelon)>,
    basis: Vec<Image>,
}

impl<'a> Builder<'a> {
    fn new(
        recurrence: &Recurrence,
        ansatz: &'a Ansatz,
        prime: Prime,
        first: usize,
    ) -> Option<Self> {
        let order = recurrence.order() as usize;
        let towards =
            |to| ansatz.letters.iter().map(move |all| all.iter().filter(|l| l.1 == to).count());
        let letters = (0..ansatz.products.len()).flat_map(towards).max()?;
        let end = first + order + ansatz.length + order * letters + SPARE;
        let points = prime.factors((first + order..end).map(|n| prime.reduce(n as i64)));
        let tabulate = |a: &Poly| Some(prime.evaluate(&prime.polynomial(a)?, &points));
        let coefficients =
            recurrence.coefficients().iter().rev().map(tabulate).collect::<Option<_>>()?;
        let candidates =
            ansatz.products.iter().map(|_| (Vec::new(), Echelon::new(prime))).collect();
        let tables = Residues::new(prime, end);
        Some(Builder { ansatz, prime, first, coefficients, tables, candidates, basis: Vec::new() })
    }

    /// The solution that begins with these values.
    fn solution(mut self, values: &[Rational]) -> Option<Image> {
        self.find_basis()?;
        let (basis, mut echelon) = (std::mem::take(&mut self.basis), Echelon::new(self.prime));
        for solution in &basis {
            let independent =
                echelon.insert(self.values(solution)?[..values.len()].to_vec()).is_none();
            independent.then_some(())?;
        }
        let weights = echelon.insert(self.prime.rationals(values)?)?;
        Some(self.combine(basis.iter().zip(weights)))
    }

    fn find_basis(&mut self) -> Option<()> {
        let (ansatz, mut pending) = (self.ansatz, VecDeque::new());
        let over_denominator = ansatz.denominator.to_fraction(Var::N).pow(-1);
        for (product, h) in ansatz.products.iter().enumerate() {
            let mut values = self.tables.hypergeometric(&over_denominator, h, self.first)?;
            let points = self
                .prime
                .factors((self.first..).take(values.len()).map(|n| self.prime.reduce(n as i64)));
            for power in 0..ansatz.length {
                let entry = (0..ansatz.length).map(|k| u32::from(k == power)).chain(values.clone());
                self.offer(
                    Image::from([((Word::default(), product), entry.collect())]),
                    product,
                    &mut pending,
                )?;
                self.prime.multiply_add(&mut values, &points, 0, 0);
            }
        }
        while let Some((position, product)) = pending.pop_front() {
            for (letter, next) in &ansatz.letters[product] {
                if self.basis.len() + 1 >= self.coefficients.len() {
                    return Some(());
                }
                self.offer(with_innermost(&self.basis[position], letter), *next, &mut pending)?;
            }
        }
        Some(())
    }

    /// Takes a candidate that L maps to a rational multiple of a product. If earlier candidates
    /// cancel that image, their combination is a new solution.
    fn offer(
        &mut self,
        candidate: Image,
        product: usize,
        pending: &mut VecDeque<(usize, usize)>,
    ) -> Option<()> {
        let (values, mut image) = (self.values(&candidate)?, vec![0; self.coefficients[0].len()]);
        for (shift, coefficient) in self.coefficients.iter().enumerate() {
            self.prime.add_products(&mut image, coefficient, &values[shift..]);
        }
        match self.candidates[product].1.insert(image) {
            None => self.candidates[product].0.push(candidate),
            Some(weights) => {
                let terms = self.candidates[product].0.iter().zip(weights);
                let solution = self.combine(terms.chain([(&candidate, self.prime.sub(0, 1))]));
                pending.push_back((self.basis.len(), product));
                self.basis.push(solution);
            }
        }
        Some(())
    }

    fn values(&mut self, image: &Image) -> Option<Vec<u32>> {
        let mut total = vec![0; self.coefficients[0].len() + self.coefficients.len() - 1];
        for ((word, _), entry) in image {
            let sum = &self.tables.sum(word)?[self.first..];
            self.prime.add_products(&mut total, &entry[self.ansatz.length..], sum);
        }
        Some(total)
    }

    fn combine<'i>(&self, terms: impl Iterator<Item = (&'i Image, u32)>) -> Image {
        let mut sum = BTreeMap::<_, Vec<u32>>::new();
        for (image, weight) in terms.filter(|term| term.1 != 0) {
            for (key, entry) in image {
                let slot = sum.entry(key.clone()).or_insert_with(|| vec![0; entry.len()]);
                self.prime.add_multiple(slot, entry, self.prime.factor(weight));
            }
        }
        let occurring = sum.into_iter().filter(|(_, entry)| entry.iter().any(|&c| c != 0));
        occurring.map(|(key, entry)| (key, entry.into())).collect()
    }
}

fn with_innermost(image: &Image, letter: &Letter) -> Image {
    let longer =
        |word: &Word| Word::from(word.letters().chain([letter]).cloned().collect::<Vec<_>>());
    image.iter().map(|((word, product), entry)| ((longer(word), *product), entry.clone())).collect()
}
