//! The general solution on one branch: a named constant for each value that is free.

use super::head::{Entry, Head};
use super::system::{constant_part, known_value};
use super::{Boundary, Obstacle};
use crate::problem::Problem;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::Span;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::Truncated;
use sumflow_ore::form::Function;
use sumflow_sums::{Constant, Evaluator, Monomial};

/// The coefficient of Log^`logarithm` in an unknown's value at `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Free {
    /// The index.
    pub n: i64,
    /// The position of the unknown.
    pub unknown: usize,
    /// The power of the logarithm.
    pub logarithm: i64,
}

impl Free {
    /// `I1[0]`, or the coefficient of a power of the logarithm in it.
    pub fn describe(&self, problem: &Problem) -> String {
        let value = format!("{}[{}]", problem.unknowns[self.unknown].name, self.n);
        match self.logarithm {
            0 => value,
            power => format!("Coefficient[{value}, {}, {power}]", problem.symbols.logarithm()),
        }
    }
}

impl Problem {
    /// What the constants mean that the user need not have named, if there are any.
    pub fn legend(&self) -> Option<String> {
        let inexact = self.constants().any(sumflow_constants::around::is_around);
        let inexact = inexact.then(|| "Around[c, e] is a constant that lies within e of c".into());
        self.free_constants()
            .into_iter()
            .chain(inexact)
            .reduce(|first, second| format!("{first}\n{second}"))
    }

    /// Which value each of the constants `C1`, `C2`, ... is, if any is one.
    fn free_constants(&self) -> Option<String> {
        let (logarithm, mut places) = (self.symbols.logarithm(), BTreeMap::new());
        for (&(unknown, n), given) in &self.initial {
            for monomial in given.value.keys() {
                let (power, constant) = monomial.split_off(&logarithm);
                let [(name, 1)] = Vec::from_iter(constant.factors())[..] else { continue };
                let number = name.strip_prefix('C').and_then(|digits| digits.parse::<u32>().ok());
                let alone = Constant::term(constant.clone(), Fraction::one());
                if number.is_some() && constant_part(&given.value, &logarithm, power) == alone {
                    let place = Free { n, unknown, logarithm: power };
                    let first = places.entry((number, name.to_owned())).or_insert(place);
                    *first = place.min(*first);
                }
            }
        }
        let meanings =
            places.iter().map(|((_, name), place)| format!("{name} = {}", place.describe(self)));
        (!places.is_empty())
            .then(|| format!("the constants stand for {}", Vec::from_iter(meanings).join(", ")))
    }
}

/// All solutions on a problem's branch that have its given values, those with logarithms too.
pub struct Family {
    /// Values that can be chosen at will and fix the solution, lowest n first.
    pub free: Vec<Free>,
    boundary: Boundary,
    head: Head,
    /// The first values in terms of the free and the given ones.
    span: Span<Entry, Entry>,
    given: BTreeMap<Entry, Truncated<Constant>>,
}

impl Family {
    /// Finds the free values.
    pub fn new(problem: Problem) -> Result<Family, Obstacle> {
        let (boundary, head) = Boundary::with_head(problem, true, None)?;
        let (free, span, given) = Default::default();
        let mut family = Family { free, boundary, head, span, given };
        let (mut open, mut evaluator) = (BTreeSet::new(), Evaluator::default());
        let Boundary { problem, system, .. } = &family.boundary;
        for entry @ (function, n) in family.head.entries() {
            let value = match (function, family.locate(entry)) {
                (Function::Known(i), _) => known_value(&system.known[i], n, &mut evaluator),
                (_, place) => {
                    let Some(given) = problem.initial.get(&(place.unknown, n)) else {
                        open.insert(place);
                        continue;
                    };
                    let value =
                        constant_part(&given.value, &problem.symbols.logarithm(), place.logarithm);
                    Truncated { value, ..*given }
                }
            };
            family.span.insert(entry, family.head.value(entry));
            family.given.insert(entry, value);
        }
        for place in open {
            let entry = family.entry(place);
            if family.span.insert(entry, family.head.value(entry)).is_none() {
                family.free.push(place);
            }
        }
        Ok(family)
    }

    fn locate(&self, (function, n): Entry) -> Free {
        let index = function.position();
        let count = self.boundary.problem.unknowns.len();
        Free { n, unknown: index % count, logarithm: (index / count) as i64 }
    }

    fn entry(&self, place: Free) -> Entry {
        let count = self.boundary.problem.unknowns.len();
        (Function::Unknown(place.logarithm as usize * count + place.unknown), place.n)
    }

    /// The unknowns' first values that are not 0 in every solution.
    pub fn support(&self) -> impl Iterator<Item = Free> {
        let entries = self.head.entries().filter(|entry| matches!(entry.0, Function::Unknown(_)));
        entries.filter(|&entry| !self.head.value(entry).is_zero()).map(|entry| self.locate(entry))
    }

    /// The problem with one of these constants for each free value.
    pub fn with_constants(mut self, names: &[String]) -> Problem {
        for (&place, name) in self.free.iter().zip(names) {
            let value = Constant::term(Monomial::named(name), Fraction::one());
            self.given.insert(self.entry(place), Truncated { value, precision: None });
        }
        let logarithm = Monomial::named(&self.boundary.problem.symbols.logarithm());
        let mut values = BTreeMap::<_, Truncated<Constant>>::new();
        let mut first_logarithm = None;
        for place in self.support().collect::<BTreeSet<_>>() {
            let total = values.entry((place.unknown, place.n)).or_default();
            for (label, factor) in self.span.reduce(self.head.value(self.entry(place))).0 {
                let Truncated { value, precision } = &self.given[&label];
                let power = logarithm.pow(place.logarithm);
                total.value.extend(
                    value.iter().map(|(monomial, c)| (monomial.times(&power), c * &factor)),
                );
                let error = precision.zip(factor.valuation(Var::EP)).map(|(a, b)| a + b);
                total.precision = total.precision.into_iter().chain(error).min();
            }
            if total.value.keys().any(|monomial| {
                monomial.split_off(&self.boundary.problem.symbols.logarithm()).0 > 0
            }) {
                first_logarithm.get_or_insert((place.unknown, place.n));
            }
        }
        // Logarithms are allowed for only once a value shows one.
        let chosen = self.free.iter().map(|place| (place.unknown, place.n)).chain(first_logarithm);
        let mut problem = self.boundary.problem;
        for key in chosen {
            problem.initial.entry(key).or_insert_with(|| values[&key].clone());
        }
        problem
    }
}
