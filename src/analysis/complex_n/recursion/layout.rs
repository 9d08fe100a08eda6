//! The sums and products of some expressions, numbered.

use super::number::{Number, enclose};
use super::product::{Gammas, without_sign};
use super::rationals::Powers;
use super::steps::{Function, Steps, Totals};
use crate::large_n::Named;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Approximation, Poly, Undecided};
use sumflow_sums::{Constant, Expr, Letter, Product, Word};

/// A letter: a rational function, the number of a product, and whether it alternates.
pub(crate) struct Summand {
    pub letter: Letter,
    rational: Combination<usize>,
    product: usize,
    alternates: bool,
}

/// An expression: for each product and sum, the constant beside each power.
type Terms = BTreeMap<(usize, usize), BTreeMap<usize, Constant>>;

/// All that does not depend on the precision.
#[derive(Default)]
pub(crate) struct Layout {
    /// Each has a positive base, and comes with h(n - 1)/h(n). The first is 1.
    products: Vec<(Product, Combination<usize>)>,
    pub summands: Vec<Summand>,
    /// The numbers of a summand and an inner sum. The sum 0 is the empty one, and is not listed.
    pub sums: Vec<(usize, usize)>,
    numbers: BTreeMap<Word, usize>,
    /// The powers in the steps, and those in the coefficients.
    inside: Powers,
    outside: Powers,
    exprs: Vec<Terms>,
}

impl Layout {
    /// The expressions have no traces, and (-1)^n only inside their sums.
    pub fn new(exprs: &[Expr]) -> Result<Layout, Undecided> {
        let mut layout = Layout::default();
        layout.products.push(Default::default());
        for expr in exprs {
            let mut terms = Terms::new();
            for (term, rational) in expr.0.iter() {
                let key = (layout.product(&term.product), layout.sum(&term.word)?);
                for (power, c) in layout.outside.split(rational) {
                    let constant = terms.entry(key).or_default().entry(power).or_default();
                    constant.add_term(term.constants.clone(), c);
                }
            }
            layout.exprs.push(terms);
        }
        Ok(layout)
    }

    fn product(&mut self, product: &Product) -> usize {
        self.products.iter().position(|known| known.0 == *product).unwrap_or_else(|| {
            self.products.push((product.clone(), self.inside.split(&product.ratio().pow(-1))));
            self.products.len() - 1
        })
    }

    fn sum(&mut self, word: &Word) -> Result<usize, Undecided> {
        let Some((letter, inner)) = word.split() else { return Ok(0) };
        if let Some(number) = self.numbers.get(word) {
            return Ok(*number);
        }
        let known = self.summands.iter().position(|known| known.letter == *letter);
        let summand = known.unwrap_or(self.summands.len());
        if known.is_none() {
            let (product, alternates) = without_sign(letter.product())?;
            let (product, rational) =
                (self.product(&product), self.inside.split(letter.rational()));
            self.summands.push(Summand { letter: letter.clone(), rational, product, alternates });
        }
        let inner = self.sum(inner)?;
        self.sums.push((summand, inner));
        Ok(*self.numbers.entry(word.clone()).or_insert(self.sums.len()))
    }

    /// The sums, in no order.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.numbers.keys()
    }

    /// Whether it is plain that the expressions are real at real points.
    pub fn is_real(&self, named: Named) -> bool {
        let constants = self.exprs.iter().flat_map(Terms::values).flat_map(BTreeMap::values);
        let terms = Vec::from_iter(constants.flat_map(Constant::iter));
        let names =
            BTreeSet::from_iter(terms.iter().flat_map(|term| term.0.factors()).map(|f| f.0));
        self.is_rational_inside()
            && self.outer_denominators().all(Poly::is_rational)
            && terms.iter().all(|(_, c)| c.as_rational().is_some())
            && names.iter().all(|name| named(name, 64).is_some_and(|c| c.parts().1.is_zero()))
    }

    /// Whether the sums and products hold no algebraic number.
    pub fn is_rational_inside(&self) -> bool {
        self.summands.iter().all(|summand| !summand.letter.rational().is_algebraic())
            && self.products.iter().all(|(product, _)| !product.ratio().is_algebraic())
    }

    /// The irreducible polynomials that a step divides by.
    pub fn inner_denominators(&self) -> impl Iterator<Item = &Poly> {
        self.inside.denominators()
    }

    /// The same for the coefficients.
    pub fn outer_denominators(&self) -> impl Iterator<Item = &Poly> {
        self.outside.denominators()
    }

    /// The steps, with enclosures for coefficients.
    pub fn steps<T: Number>(&self, bits: i64) -> Result<Steps<T>, Undecided> {
        let function = |terms: &Combination<usize>| match Vec::from_iter(terms.iter())[..] {
            [(place, c)] if c.is_one() => Ok(Function::Power(*place)),
            ref terms => {
                let term =
                    |&(place, c): &(&usize, _)| Ok((*place, T::from_ball(&enclose(c, bits)?)));
                terms.iter().map(term).collect::<Result<_, Undecided>>().map(Function::Sum)
            }
        };
        let summand = |own: &Summand| Ok((function(&own.rational)?, own.product, own.alternates));
        let product = |(h, ratio): &(Product, _)| Ok((Gammas::new(h, bits)?, function(ratio)?));
        Ok(Steps {
            table: self.inside.enclosed(bits)?,
            products: self.products.iter().map(product).collect::<Result<_, Undecided>>()?,
            summands: self.summands.iter().map(summand).collect::<Result<_, Undecided>>()?,
            sums: self.sums.clone(),
        })
    }

    /// The expressions, with enclosures for coefficients.
    pub fn totals<T: Number>(&self, bits: i64, named: Named) -> Result<Totals<T>, Undecided> {
        let mut known = BTreeMap::new();
        let mut number = |constant: &Constant| {
            let mut sum = Approximation::integer(0, bits);
            for (constants, c) in constant.iter() {
                let mut term = enclose(c, bits)?;
                for (name, power) in constants.factors() {
                    let value = known.entry(name.to_owned()).or_insert_with(|| named(name, bits));
                    let unknown = || Undecided(format!("the constant {name} has no value"));
                    term = term.times(&value.as_ref().ok_or_else(unknown)?.pow(power));
                }
                sum = sum.plus(&term);
            }
            Ok(T::from_ball(&sum))
        };
        let mut exprs = Vec::new();
        for terms in &self.exprs {
            let mut own = Vec::new();
            for (&(product, sum), powers) in terms {
                let powers = powers.iter().map(|(place, constant)| Ok((*place, number(constant)?)));
                own.push((product, sum, powers.collect::<Result<_, Undecided>>()?));
            }
            exprs.push(own);
        }
        Ok(Totals { table: self.outside.enclosed(bits)?, exprs })
    }
}
