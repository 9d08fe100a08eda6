//! The equations as linear forms, before any branch is chosen.

use super::census::Census;
use super::expression::Expression;
use crate::ibp::Integral;
use crate::syntax::{Diagnostic, Node};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Fraction;
use sumflow_problem::{Form, Function};
use sumflow_sums::Monomial;

/// A function of the equations.
#[derive(Clone, Default)]
pub(super) struct Head {
    /// Its name in the result; empty until it is numbered.
    pub name: String,
    /// Its name in the equations, or the one spelling of its integral.
    pub key: String,
    /// The integral's own name, if it is one.
    pub integral: Option<String>,
}

impl Head {
    /// Whether this key names it.
    pub fn is(&self, key: &str) -> bool {
        self.name == key || self.key == key
    }
}

/// The key of a function that is written as a symbol or as an integral.
pub(super) fn key(node: &Node, families: &BTreeMap<String, String>) -> Option<String> {
    let integral = || Some(Integral::read(node)?.renamed(families).to_string());
    node.symbol().map(str::to_owned).or_else(integral)
}

/// What a [`Function::Known`] of the system stands for.
#[derive(Clone)]
pub(super) enum Given {
    /// The known function with this key.
    Named(String),
    /// The term constants x^exponent of a differential equation.
    Power { exponent: Fraction, constants: Monomial, place: Expression },
    /// A term of a recurrence whose lowest unknown is at n + `lowest_shift`.
    Sequence { term: Expression, lowest_shift: i64 },
}

/// One form for each unknown.
#[derive(Default)]
pub(super) struct System {
    pub forms: Vec<Form>,
    pub given: Vec<Given>,
}

impl System {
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
pub(super) fn check_chain_rule(
    variables: &BTreeSet<&str>,
    moving: &BTreeSet<String>,
    census: &Census,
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
    match census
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
