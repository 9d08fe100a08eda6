//! A tower of normal forms: an [`Expr`] in the innermost index, whose letters may hold the outer
//! indices as parameters, and whose constants are such towers in those.
//!
//! The value at a point is found by putting in the innermost index first. That respects sums and
//! products, so a formal identity holds at each point at which all its terms are regular.

use crate::input::{Outcome, slot};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::arithmetic::power;
use sumflow_sums::{Constant, Expr, Monomial, Product, Term, Word};

/// A basis element.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    /// A definite sum that has no closed form so far, by number.
    pub open: Option<usize>,
    /// The sum and the product in each level's index, unless both are 1. In them it is [`Var::N`].
    pub levels: BTreeMap<usize, (Word, Product)>,
    pub constants: Monomial,
}

/// The coefficients are rational in the indices.
pub(crate) type Form = Combination<Key>;

/// The index of a level, counted from the outside.
pub(crate) fn index(level: usize) -> Var {
    slot(level, 0).expect("a region has room for its index")
}

pub(crate) fn rational(value: Fraction) -> Form {
    Form::term(Key::default(), value)
}

pub(crate) fn constant(value: Constant) -> Form {
    value.into_iter().map(|(constants, c)| (Key { constants, ..Key::default() }, c)).collect()
}

/// base^linear, for a linear form in this many indices.
pub(crate) fn geometric(base: &Fraction, linear: &Fraction, depth: usize) -> Outcome<Form> {
    let mut key = Key::default();
    for level in 0..depth {
        let ratio = power(base, &linear.derivative(index(level)), Default::default())?;
        key.levels.extend(
            (!ratio.is_one()).then(|| (level, (Word::default(), Product::geometric(ratio)))),
        );
    }
    Ok(Form::term(key, Fraction::one()))
}

/// The open sum with this number.
pub(crate) fn symbol(open: usize) -> Form {
    Form::term(Key { open: Some(open), ..Key::default() }, Fraction::one())
}

/// The form as expressions in one level's index, times the other factors.
pub(crate) fn by_level(form: &Form, level: usize) -> BTreeMap<Key, Expr> {
    let mut parts = BTreeMap::<Key, Expr>::new();
    for (key, coefficient) in form.iter() {
        let mut rest = key.clone();
        let (word, product) = rest.levels.remove(&level).unwrap_or_default();
        let term = Term { word, product, constants: std::mem::take(&mut rest.constants) };
        parts.entry(rest).or_default().0.add_term(term, coefficient.swapped(Var::N, index(level)));
    }
    parts
}

/// The inverse of [`by_level`], for one part. The expression may not hold the level's index.
pub(crate) fn lift(expr: Expr, level: usize, rest: &Key) -> Form {
    let term = |(Term { word, product, constants }, coefficient): (Term, Fraction)| {
        let mut key = Key { constants, ..rest.clone() };
        if word.depth() > 0 || !product.is_one() {
            key.levels.insert(level, (word, product));
        }
        (key, coefficient.swapped(Var::N, index(level)))
    };
    expr.0.into_iter().map(term).collect()
}
