//! The algebraic numbers of this thread's task: a tower of fields over Q(parameters).
//!
//! The tower only grows, so a number keeps its form when another is adjoined. A number that holds
//! a generator is valid on its own thread until [`reset`]; serialize it to take it further.

use super::fraction::Repr;
use crate::flint::quotient::Quotient;
use crate::flint::{MPoly, ZPoly};
use crate::{Fraction, Poly, Undecided, Var};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// What a generator of the tower stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Generator {
    /// The minimal polynomial over the levels below: monic, with polynomial coefficients.
    pub minimal: Poly,
    /// Which complex number it is. With parameters there is none: any root serves, since
    /// results are symmetric in the choice.
    pub number: Option<Root>,
}

#[derive(Clone)]
pub(crate) struct Level {
    pub(crate) var: Var,
    pub(crate) generator: Generator,
    /// The minimal polynomial, in `var`.
    pub(crate) relation: MPoly,
    /// The same, if it holds no other indeterminate.
    alone: Option<ZPoly>,
}

thread_local! {
    static LEVELS: RefCell<Vec<Level>> = RefCell::default();
    static ADJOINED: RefCell<Vec<Fraction>> = RefCell::default();
    static FOUND: RefCell<BTreeMap<Generator, Fraction>> = RefCell::default();
}

/// Forgets every algebraic number, so that a task's result does not depend on earlier tasks.
pub fn reset() {
    LEVELS.take();
    ADJOINED.take();
    FOUND.take();
}

impl Generator {
    /// What `var` stands for, if it is a generator.
    pub fn of(var: Var) -> Option<Generator> {
        LEVELS.with_borrow(|levels| Some(levels.get(var.level()?)?.generator.clone()))
    }
}

pub(crate) fn levels() -> Vec<Level> {
    LEVELS.with_borrow(Vec::clone)
}

/// Adds a level, and returns its generator.
pub(crate) fn push(generator: Generator) -> Result<Fraction, Undecided> {
    let var = Var::generator(LEVELS.with_borrow(Vec::len))
        .ok_or_else(|| Undecided("the result needs too many algebraic numbers".into()))?;
    let value = Fraction::var(var);
    let symbol = value.general().numerator.clone();
    let relation = generator
        .minimal
        .coefficients()
        .iter()
        .rev()
        .fold(MPoly::default(), |sum, c| sum * &symbol + &c.general().numerator);
    FOUND.with_borrow_mut(|found| found.insert(generator.clone(), value.clone()));
    let alone = relation.used().is_power_of_two().then(|| relation.to_univariate(var));
    LEVELS.with_borrow_mut(|levels| levels.push(Level { var, generator, relation, alone }));
    Ok(value)
}

/// The generator's value in this tower, if it has been looked for.
pub(crate) fn found(generator: &Generator) -> Option<Fraction> {
    FOUND.with_borrow(|found| found.get(generator).cloned())
}

/// Notes a generator's value in this tower.
pub(crate) fn note(generator: &Generator, value: &Fraction) {
    FOUND.with_borrow_mut(|found| found.insert(generator.clone(), value.clone()));
}

/// Lowers each generator's degree below that of its minimal polynomial.
pub(crate) fn reduce(mut poly: MPoly) -> MPoly {
    LEVELS.with_borrow(|levels| {
        for level in levels.iter().rev() {
            if poly.degree(level.var) >= level.generator.minimal.degree() {
                poly = poly.remainder(&level.relation);
            }
        }
    });
    poly
}

/// The product of two values that hold generators.
pub(crate) fn product(left: &Fraction, right: &Fraction) -> Fraction {
    let in_one_generator = |levels: &Vec<Level>| {
        let (Repr::Univariate(v, a), Repr::Univariate(w, b)) = (&left.0, &right.0) else {
            return None;
        };
        let minimal = levels[v.level()?].alone.as_ref().filter(|_| v == w)?;
        let numerator = (&a.numerator * &b.numerator).remainder(minimal);
        Some(Fraction::univariate(*v, Quotient::new(numerator, &a.denominator * &b.denominator)))
    };
    LEVELS.with_borrow(in_one_generator).unwrap_or_else(|| {
        let (a, b) = (left.general(), right.general());
        let numerator = reduce(&a.numerator * &b.numerator);
        Fraction::multivariate(Quotient::new(numerator, &a.denominator * &b.denominator))
    })
}

/// The reciprocal of a value that holds a generator.
pub(crate) fn inverse(value: &Fraction) -> Fraction {
    let top = value.variables().next_back().expect("the value holds a generator");
    let level = top.level().expect("generators come last");
    let minimal = LEVELS.with_borrow(|levels| levels[level].generator.minimal.clone());
    let (numerator, denominator) = value.split(top);
    let inverse = numerator.inverse_mod(&minimal).expect("a minimal polynomial is irreducible");
    inverse.evaluate(&Fraction::var(top)) * denominator.leading()
}

/// Notes a root that was costly to find.
pub(crate) fn remember(root: &Fraction) {
    ADJOINED.with_borrow_mut(|roots| roots.extend((!roots.contains(root)).then(|| root.clone())));
}

/// The roots noted so far. Conjugates are met again and again, and these are quick to try.
pub(crate) fn remembered() -> Vec<Fraction> {
    ADJOINED.with_borrow(Vec::clone)
}

/// Runs a search, and takes back the numbers that it adjoined unless it finds something.
pub fn tentatively<T, E>(search: impl FnOnce() -> Result<Option<T>, E>) -> Result<Option<T>, E> {
    let (height, adjoined) = (LEVELS.with_borrow(Vec::len), remembered());
    let found = FOUND.with_borrow(BTreeMap::clone);
    let result = search();
    if !matches!(result, Ok(Some(_))) {
        LEVELS.with_borrow_mut(|levels| levels.truncate(height));
        ADJOINED.set(adjoined);
        FOUND.set(found);
    }
    result
}

/// An algebraic number, named as in Mathematica's `Root`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Root {
    /// The monic minimal polynomial over the rationals.
    pub minimal: Poly,
    /// The position among its roots, from 0: real ones first, then conjugate pairs.
    pub position: usize,
}
