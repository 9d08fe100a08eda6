//! Constants that stand in a coefficient of the equations, and so are parameters of the field.
//!
//! Such a constant must be that parameter in every value too. Powers of Pi go by several names, and
//! the field gets only the lowest root that it needs: `z2`, `Pi` or `Sqrt[Pi]`. What that leaves of a
//! power of Pi is linearly independent over the field, since Pi is transcendental.

use crate::relations::{ROOT_OF_PI, power_of_pi, split_pi};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Fraction;
use sumflow_sums::{Constant, Expr, Monomial, Term};

/// The names for powers of Pi, each with its power of `Sqrt[Pi]` and the factor that is missing.
const POWERS_OF_PI: [(&str, i64, i64); 3] = [(ROOT_OF_PI, 1, 1), ("Pi", 2, 1), ("z2", 4, 6)];

/// The parameter for each such constant.
#[derive(Clone, Debug, Default)]
pub struct InField(pub BTreeMap<String, Fraction>);

impl InField {
    /// The constants that the field needs in order to hold these values.
    pub fn needed<'a>(values: impl Iterator<Item = &'a Constant>) -> BTreeSet<String> {
        let (mut names, mut powers) = (BTreeSet::new(), BTreeSet::new());
        for (halves, _, rest) in values.flat_map(Constant::keys).map(split_pi) {
            names.extend(rest.factors().map(|(name, _)| name.to_owned()));
            powers.extend((halves != 0).then_some(halves));
        }
        let serves = |&&(_, step, _): &&(_, i64, _)| {
            !powers.is_empty() && powers.iter().all(|halves| halves % step == 0)
        };
        names.extend(POWERS_OF_PI.iter().rfind(serves).map(|power| power.0.to_owned()));
        names
    }

    /// The part of a monomial that lies in the field, and the rest.
    fn split(&self, monomial: &Monomial) -> (Fraction, Monomial) {
        let (mut factor, mut rest) = (Fraction::one(), monomial.clone());
        let root = POWERS_OF_PI.iter().find_map(|&(name, step, scale)| {
            Some((self.0.get(name)? * Fraction::from(scale), step))
        });
        if let Some((root, step)) = root {
            let (halves, before, others) = split_pi(monomial);
            let (after, left) = power_of_pi(halves.rem_euclid(step));
            (factor, rest) =
                (root.pow(halves.div_euclid(step)) * before * after, left.times(&others));
        }
        for (name, parameter) in &self.0 {
            let power;
            (power, rest) = rest.split_off(name);
            factor *= parameter.pow(power);
        }
        (factor, rest)
    }

    /// A value with its constants moved into the field.
    pub fn constant(&self, value: Constant) -> Constant {
        if self.0.is_empty() {
            return value;
        }
        let terms = value.into_iter().map(|(monomial, coefficient)| {
            let (factor, rest) = self.split(&monomial);
            (rest, coefficient * factor)
        });
        terms.collect()
    }

    /// The same for an expression.
    pub fn expr(&self, expr: Expr) -> Expr {
        if self.0.is_empty() {
            return expr;
        }
        let terms = expr.0.into_iter().map(|(term, coefficient)| {
            let (factor, constants) = self.split(&term.constants);
            (Term { constants, ..term }, coefficient * factor)
        });
        Expr(terms.collect())
    }
}
