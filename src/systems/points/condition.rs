//! What holds away from x = 0, and the linear equations that it gives.

use super::{Key, Neighbourhood};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{Series, Truncated};

/// A point of the sphere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// Free of the variable and the regulator.
    At(Fraction),
    /// It is reached above the positive axis.
    Infinity,
}

/// What is known of the sum of all branches at a point.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The point.
    pub at: Point,
    /// The point as it was written.
    pub text: String,
    /// What holds there.
    pub demand: Demand,
}

/// The unknowns are numbered as on one branch.
#[derive(Clone, Debug)]
pub enum Demand {
    /// These are analytic.
    Regular(Vec<usize>),
    /// The constant terms of the parts with integer powers.
    Values(BTreeMap<usize, Series>),
    /// Only at 0: by unknown and power of x, the coefficient with its powers of `Log[x]`, after all
    /// branches are expanded in the regulator.
    Expansion(BTreeMap<(usize, i64), Series>),
}

/// One linear equation.
pub struct Row {
    /// The unknown that it is about.
    pub unknown: usize,
    /// A combination of that unknown's terms at the point.
    pub terms: Combination<Key>,
    /// What it must be.
    pub value: Series,
}

impl Point {
    /// x as a function of the t that vanishes at the point, and is positive on the way from 0.
    /// Infinity is approached along the axis of this `sign`.
    pub fn variable(&self, sign: i64) -> Fraction {
        let t = Fraction::var(Var::X);
        match self {
            Point::At(point) if point.is_zero() => t,
            Point::At(point) => point * (Fraction::one() - t),
            Point::Infinity => Fraction::from(sign) * (Fraction::one() - &t) / t,
        }
    }
}

impl Demand {
    /// Each given value, with its unknown.
    pub fn values(&self) -> Box<dyn Iterator<Item = (usize, &Series)> + '_> {
        match self {
            Demand::Regular(_) => Box::new(std::iter::empty()),
            Demand::Values(values) => Box::new(values.iter().map(|(&i, value)| (i, value))),
            Demand::Expansion(values) => Box::new(values.iter().map(|(key, value)| (key.0, value))),
        }
    }

    /// The equations. `logarithm` is the name of `Log[x]`.
    pub fn rows(&self, near: &Neighbourhood, logarithm: &str) -> Vec<Row> {
        let single = |key: &Key, value| Row {
            unknown: key.0,
            terms: Combination::term(key.clone(), Fraction::one()),
            value,
        };
        match self {
            Demand::Regular(unknowns) => {
                let is_singular = |(unknown, power, logarithms): &&Key| {
                    let is_plain = *logarithms == 0 && power.to_i64().is_some_and(|n| n >= 0);
                    unknowns.contains(unknown) && !is_plain
                };
                near.terms
                    .keys()
                    .filter(is_singular)
                    .map(|key| single(key, Series::default()))
                    .collect()
            }
            Demand::Values(values) => {
                let row = |(&unknown, value): (&usize, &Series)| Row {
                    unknown,
                    terms: near.value(unknown),
                    value: value.clone(),
                };
                values.iter().map(row).collect()
            }
            Demand::Expansion(values) => {
                let given = values.values().flat_map(|given| given.value.keys());
                let powers = given.map(|constants| constants.split_off(logarithm).0);
                let highest = powers.chain(near.terms.keys().map(|key| key.2)).fold(0, i64::max);
                let rows = values.iter().flat_map(|(&(unknown, n), given)| {
                    (0..=highest).map(move |power| {
                        let value =
                            crate::series::system::constant_part(&given.value, logarithm, power);
                        single(&(unknown, n.into(), power), Truncated { value, ..*given })
                    })
                });
                // An expansion is whole: what it leaves out before its last term is 0.
                let absent = near.terms.keys().filter_map(|key| {
                    let (&(_, last), given) =
                        values.range((key.0, i64::MIN)..=(key.0, i64::MAX)).next_back()?;
                    let is_listed =
                        key.1.to_i64().is_some_and(|n| values.contains_key(&(key.0, n)));
                    let zero = Truncated { precision: given.precision, ..Series::default() };
                    (!is_listed && key.1 < last.into()).then(|| single(key, zero))
                });
                rows.chain(absent).collect()
            }
        }
    }
}
