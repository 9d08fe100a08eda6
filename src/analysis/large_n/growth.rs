//! How a hypergeometric product grows: h(n) ~ c z^n (n/e)^(d n) n^a (1 + c_1/n + ...).

use super::antidifference::{Step, inverse_factorials};
use super::series::{Quotient, Series, trimmed};
use std::cmp::Ordering;
use sumflow_algebra::{Approximation, Fraction, Poly, Undecided};
use sumflow_constants::functions::Functions;
use sumflow_constants::relations::{number, power_of_pi, times};
use sumflow_constants::{arithmetic, series};
use sumflow_diagnostic::{Fault, Span};
use sumflow_sums::{Constant, Product, Word};

/// The precision at which sizes are compared.
const BITS: i64 = 256;
/// The highest order of a root of unity that is recognized as one.
const ORDER: i64 = 120;

/// The exponential part z^n (n/e)^(d n) of an expansion.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    /// d, the power of n! that it comes from.
    pub factorials: i64,
    /// z.
    pub base: Fraction,
}

impl Scale {
    /// The scale of powers and logarithms alone.
    pub fn one() -> Scale {
        Scale { factorials: 0, base: Fraction::one() }
    }

    pub(crate) fn of(product: &Product) -> Scale {
        let (base, u, v) = product.parts();
        Scale { factorials: u.degree() - v.degree(), base }
    }

    /// Whether the base is a negative number.
    pub fn alternates(&self) -> bool {
        let zero = Approximation::integer(0, BITS);
        Approximation::of(&self.base, BITS)
            .is_some_and(|z| z.parts().1.is_zero() && z.is_below(&zero))
    }

    /// Which of two scales has the larger size; `None` if a parameter decides, or it is too close.
    pub fn compare(&self, other: &Scale) -> Option<Ordering> {
        let ratio = &self.base / &other.base;
        if self.factorials != other.factorials || ratio.is_one() {
            return Some(self.factorials.cmp(&other.factorials));
        }
        let (real, imaginary) = Approximation::of(&ratio, BITS)?.parts();
        let square = real.pow(2).plus(&imaginary.pow(2));
        let one = Approximation::integer(1, BITS);
        match (square.is_below(&one), one.is_below(&square)) {
            (true, _) => Some(Ordering::Less),
            (_, true) => Some(Ordering::Greater),
            _ => (1..=ORDER).any(|k| ratio.pow(k).is_one()).then_some(Ordering::Equal),
        }
    }
}

/// The power a of n.
pub(crate) fn power(product: &Product) -> Fraction {
    let (_, u, v) = product.parts();
    let offset = |p: &Poly| p.coefficient(p.degree() - 1) + Fraction::ratio(p.degree(), 2);
    offset(&u) - offset(&v)
}

/// The first coefficients of 1 + c_1 x + ...: the logarithm of h is the sum of that of its ratio.
pub(crate) fn corrections(product: &Product, length: i64) -> Vec<Fraction> {
    if product.is_geometric() {
        return vec![Fraction::one()];
    }
    let (_, u, v) = product.parts();
    let slope = |p: &Poly| {
        let reversed = Poly::new(Quotient::between(p, &Poly::one()).top);
        reversed.derivative().div_series(&reversed, length + 1)
    };
    let slope = slope(&u) - slope(&v);
    let mut rows = vec![vec![Fraction::zero(), (u.degree() - v.degree()).into()]];
    rows.extend((1..=length).map(|j| vec![slope.coefficient(j - 1) / Fraction::from(j)]));
    let summand = Series { low: 0, rows: rows.into_iter().map(trimmed).collect() };
    let weights = inverse_factorials(Fraction::one(), summand.rows.len() + 2);
    let logarithm = Step::of(&Product::default()).solve(&summand, &weights).0;
    let mut all = vec![Fraction::one()];
    for j in 1..length {
        let term = |i| Some(logarithm.row(i).first()? * Fraction::from(i) * &all[(j - i) as usize]);
        all.push((1..=j).filter_map(term).sum::<Fraction>() / Fraction::from(j));
    }
    all
}

/// The numbers a and powers e for which the ratio is z times the product of (n + a)^e.
pub(crate) fn offsets(product: &Product) -> Result<Vec<(Fraction, i64)>, Undecided> {
    let (_, u, v) = product.parts();
    let mut all = Vec::new();
    for (part, sign) in [(u, 1), (v, -1)].into_iter().filter(|(part, _)| part.degree() > 0) {
        let factors = if part.is_rational() { part.factor() } else { Vec::new() };
        if factors.is_empty() || factors.iter().any(|(factor, _)| factor.degree() > 1) {
            return Err(Undecided(
                "a product needs the Gamma function of a number that is not rational".into(),
            ));
        }
        all.extend(factors.iter().map(|(factor, power)| (factor.coefficient(0), sign * power)));
    }
    Ok(all)
}

/// The constant c, from Gamma(n + 1 + a) ~ Sqrt[2 Pi] n^(n + a + 1/2) e^-n.
pub(crate) fn constant(product: &Product) -> Result<Constant, Undecided> {
    let factorials = Scale::of(product).factorials;
    let (factor, pi) = power_of_pi(factorials);
    let two = power_of(&2.into(), &Fraction::ratio(factorials, 2))?;
    let mut constant = Constant::term(pi, factor * two);
    for (offset, power) in offsets(product)? {
        constant = times(&constant, &gamma_power(&(offset + Fraction::one()), -power)?);
    }
    Ok(constant)
}

/// A power of the Gamma function of a rational number.
pub(crate) fn gamma_power(argument: &Fraction, power: i64) -> Result<Constant, Undecided> {
    let value = Functions::new(1).gamma(&series::rational(argument.clone()), Span::default());
    let terms = value.map_err(beyond)?.value.into_iter();
    let raised = terms.map(|(constants, c)| (constants.pow(power), c.pow(power))).collect();
    Ok(times(&raised, &number(Fraction::one())))
}

/// A rational power of a positive number.
pub(crate) fn power_of(base: &Fraction, exponent: &Fraction) -> Result<Fraction, Undecided> {
    arithmetic::power(base, exponent, Span::default()).map_err(beyond)
}

fn beyond(fault: Fault) -> Undecided {
    Undecided(fault.placed("", "", Span::default()).message().into())
}

pub(super) fn product_of(word: &Word) -> Product {
    word.letters().fold(Product::default(), |product, letter| product.times(letter.product()))
}

/// Each way to cut w = u v, with the product of u's letters.
pub(super) fn cuts(word: &Word) -> impl Iterator<Item = (Word, Product, &Word)> {
    let inner = std::iter::successors(Some(word), |word| Some(word.split()?.1));
    inner.enumerate().map(|(depth, inner)| {
        let outer = Word::from(Vec::from_iter(word.letters().take(depth).cloned()));
        let product = product_of(&outer);
        (outer, product, inner)
    })
}

/// Whether the sum has a scale that may be larger than 1.
pub(crate) fn grows_exponentially(word: &Word) -> bool {
    let is_small = |h: &Product| Scale::of(h).compare(&Scale::one()).is_some_and(Ordering::is_le);
    !cuts(word).all(|(_, product, _)| is_small(&product))
}

/// Whether the constant term of a sum can be enclosed. An inner sum may grow exponentially, if the
/// outer letters make up for it and no letter grows or decays like a factorial.
pub(crate) fn has_finite_part(word: &Word) -> bool {
    let is_balanced = word.letters().all(|letter| Scale::of(letter.product()).factorials == 0);
    match is_balanced {
        true => !grows_exponentially(word),
        false => cuts(word).all(|(.., inner)| !grows_exponentially(inner)),
    }
}
