//! A closed form after its names are resolved, and before any mathematics is done on it.

use std::cmp::Ordering;
use sumflow_algebra::{AbstractRoot, Fraction, Poly};
use sumflow_diagnostic::{Fault, Span};
use sumflow_sums::Constant;

/// Where a formula was written. It takes no part in comparisons.
#[derive(Clone, Copy, Debug)]
pub struct Place(pub Span);

impl Place {
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.0, message)
    }

    /// The fault for valid input that has no normal form here.
    pub fn beyond(self, what: &str) -> Fault {
        Fault::beyond(self.0, what)
    }
}

impl Ord for Place {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Place {}

/// A function of two arguments. `n!` is `Pochhammer[1, n]`, but for its poles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Power,
    Pochhammer,
    Binomial,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Formula {
    Number(Fraction),
    Constant(Constant),
    /// An index, counted from the innermost sum outwards.
    Index(usize),
    /// A polynomial in the innermost index.
    Polynomial(Poly),
    Plus(Vec<Formula>),
    Times(Vec<Formula>, Place),
    Apply(Function, Box<[Formula; 2]>, Place),
    /// The [`Fold`] with this number, between two bounds.
    Fold(usize, Box<[Formula; 2]>, Place),
    Convolution(Convolution, Place),
    /// Of m pieces, the one whose position is the first formula modulo m. No other is evaluated.
    Piecewise(Box<Formula>, Vec<Formula>, Place),
}

/// The sum over the roots r of r^(n + power) Sum[r^-k g(k), {k, 1, n}], or of r^(n + power) if
/// there is no g. Here n is the innermost index.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Convolution {
    pub root: AbstractRoot,
    /// At least 0.
    pub power: i64,
    /// The [`Fold`] whose body is g. It holds no outer index.
    pub summand: Option<usize>,
}

/// A sum or a product without its bounds. Equal ones get one number, and so one table.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub is_product: bool,
    pub body: Formula,
    /// How many indices outside the fold's own the body needs.
    pub reach: usize,
}

impl Formula {
    pub fn integer(value: i64) -> Formula {
        Formula::Number(value.into())
    }

    pub fn power(self, exponent: Formula, place: Place) -> Formula {
        Formula::Apply(Function::Power, Box::new([self, exponent]), place)
    }
}
