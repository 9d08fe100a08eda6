//! Which constants can keep a name of their own although their values in the basis are known.
//!
//! Names count as algebraically independent, so a name can stay only while that is true of the
//! values. By the Jacobian criterion it is true if their gradients are independent at one point.

use crate::relations::{ROOT_OF_PI, number, split_pi, times};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Fraction;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_sums::{Constant, Monomial};

/// Names with their values.
pub type Values = BTreeMap<String, Constant>;

/// Those of the `spelt` constants that must give way to their values, so that the rest and the
/// `plain` names are independent.
pub fn dependent(mut spelt: Values, plain: &BTreeSet<String>) -> Values {
    let variables = |monomial: &Monomial| powers(monomial).1.into_iter().map(|it| it.0);
    let mut given: BTreeSet<_> =
        plain.iter().flat_map(|name| variables(&Monomial::named(name))).collect();
    let all = spelt.values().flat_map(Constant::keys).flat_map(variables);
    // An unlucky point only makes a name give way that could have stayed.
    let point =
        BTreeSet::from_iter(all).into_iter().zip((5_i64..).map(|k| k * k * k + 2)).collect();
    let mut found = Values::new();
    loop {
        let mut span = Span::default();
        let is_dependent = |(name, value): &(&String, &Constant)| {
            let free = gradient(value, &point).into_iter().filter(|it| !given.contains(&it.0));
            span.insert(name.to_string(), free.collect()).is_some()
        };
        let Some(name) = spelt.iter().find(is_dependent).map(|it| it.0.clone()) else {
            return found;
        };
        let value = spelt.remove(&name).unwrap_or_default();
        given.extend(value.keys().flat_map(variables));
        found.insert(name, value);
    }
}

/// A monomial with these values in the place of their names; `None` if it divides by a sum.
pub fn replaced(monomial: &Monomial, values: &Values) -> Option<Constant> {
    let kept = monomial.factors().filter(|(name, _)| !values.contains_key(*name));
    let mut product = Constant::term(kept.collect(), Fraction::one());
    for (value, power) in monomial.factors().filter_map(|it| Some((values.get(it.0)?, it.1))) {
        let factor = match Vec::from_iter(value.iter())[..] {
            [(only, c)] => Constant::term(only.pow(power), c.pow(power)),
            _ if power < 0 => return None,
            _ => (0..power).fold(number(Fraction::one()), |so_far, _| times(&so_far, value)),
        };
        product = times(&product, &factor);
    }
    Some(product)
}

/// A monomial in independent variables, of which all powers of Pi are one.
fn powers(monomial: &Monomial) -> (Fraction, Vec<(String, i64)>) {
    let (halves, factor, rest) = split_pi(monomial);
    let all = rest.factors().chain((halves != 0).then_some((ROOT_OF_PI, halves)));
    (factor, all.map(|(name, power)| (name.to_owned(), power)).collect())
}

/// By the logarithms of the variables.
fn gradient(value: &Constant, point: &BTreeMap<String, i64>) -> Combination<String> {
    let mut gradient = Combination::default();
    for (monomial, coefficient) in value.iter() {
        let (factor, powers) = powers(monomial);
        let at = powers.iter().map(|(name, power)| Fraction::from(point[name]).pow(*power));
        let term = at.product::<Fraction>() * factor * coefficient;
        for (name, power) in powers {
            gradient.add_term(name, &term * Fraction::from(power));
        }
    }
    gradient
}
