//! The equations as linear forms, before any branch is chosen.

use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::syntax::Diagnostic;
use std::collections::BTreeSet;
use sumflow_algebra::Fraction;
use sumflow_ore::form::{Form, Function};
use sumflow_sums::Monomial;
use sumflow_systems::problem::history::PartialSums;

/// What a [`Function::Known`] of the system stands for.
#[derive(Clone)]
pub(crate) enum Given {
    /// The known function with this key.
    Named(String),
    /// The term constants x^exponent of a differential equation.
    Power { exponent: Fraction, constants: Monomial, place: Expression },
    /// x^exponent times the power series with this number in a term of a differential equation.
    Series { exponent: Fraction, place: Expression, number: usize },
    /// A term of a recurrence whose lowest unknown is at n + `lowest_shift`.
    Sequence { term: Expression, lowest_shift: i64 },
}

/// One form for each unknown.
#[derive(Default)]
pub(crate) struct System {
    pub forms: Vec<Form>,
    pub given: Vec<Given>,
    /// The sums over earlier terms, until [`System::append_sums`].
    pub sums: PartialSums,
}

impl System {
    /// Makes the sums over earlier terms the last unknowns, and gives their number.
    pub fn append_sums(&mut self) -> usize {
        let (first, sums) = (self.forms.len(), std::mem::take(&mut self.sums.0));
        let renumbered = |((function, shift), coefficient)| match function {
            Function::Auxiliary(number) => {
                ((Function::Unknown(first + number), shift), coefficient)
            }
            _ => ((function, shift), coefficient),
        };
        if !sums.is_empty() {
            let all = self.forms.drain(..).chain(sums);
            self.forms = all.map(|form| form.into_iter().map(renumbered).collect()).collect();
        }
        self.forms.len() - first
    }

    /// The function for something given, which is added unless it is there.
    pub fn function(&mut self, given: Given) -> Function {
        let same = |other: &Given| match (other, &given) {
            (Given::Named(a), Given::Named(b)) => a == b,
            (
                Given::Power { exponent: a, constants: c, .. },
                Given::Power { exponent: b, constants: d, .. },
            ) => (a, c) == (b, d),
            _ => false,
        };
        Function::Known(self.given.iter().position(same).unwrap_or_else(|| {
            self.given.push(given);
            self.given.len() - 1
        }))
    }
}

/// Checks that a file with derivatives by `variables` has all that the chain rule needs.
pub(crate) fn check_chain_rule(
    variables: &BTreeSet<&str>,
    moving: &BTreeSet<String>,
    occurrences: &Occurrences,
    place: &Expression,
) -> Result<(), Diagnostic> {
    let listed = Vec::from_iter(variables.iter().copied()).join(", ");
    if !variables.iter().any(|name| moving.contains(*name)) {
        let first = variables.first().unwrap_or(&"x");
        let error = place.error(format!(
            "the derivatives are by {listed}, and none is by the problem's variable"
        ));
        return Err(error.help(format!("write variable = \"{first}\"")));
    }
    match occurrences
        .places
        .iter()
        .find(|(name, _)| moving.contains(*name) && !variables.contains(name.as_str()))
    {
        Some((name, place)) => Err(place.error(format!(
            "`{name}` changes with the variable, but the derivatives are only by {listed}"
        ))),
        None => Ok(()),
    }
}
