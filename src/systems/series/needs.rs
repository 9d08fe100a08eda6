//! What to tell the user about the values: which are needed how far, and which contradict.

use super::matching::{Contradiction, Input, Tail};
use super::{Boundary, Verdict};
use crate::problem::Need;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The highest order to which an input matters, and whether it is given that far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Requirement {
    input: Input,
    order: i64,
    met: bool,
}

impl Boundary {
    pub(crate) fn record(&mut self, orders: &BTreeMap<Tail, i64>) {
        for (&Tail { input, precision }, &order) in orders {
            let met = precision.is_none_or(|precision| order < precision);
            if !met {
                self.verdict = Verdict::NeedsValues;
            }
            // A known function is asked for once, unless a single value of it is all that matters.
            let same = self.requirements.iter_mut().find_map(|other| match (other.input, input) {
                (Input::Known(i, _), Input::Known(j, _)) if i == j && other.met == met => {
                    Some((other, i))
                }
                _ => None,
            });
            match same {
                Some((other, i)) => {
                    (other.input, other.order) = (Input::Known(i, None), order.max(other.order))
                }
                None => self.requirements.push(Requirement { input, order, met }),
            }
        }
    }

    /// An input by name, with the order that is asked of it.
    pub(crate) fn need(&self, input: Input, order: i64) -> Need {
        match input {
            Input::Initial(n, i) => Need {
                unknown: Some(self.problem.unknowns[i].name.clone()),
                known: None,
                n: Some(n),
                order,
            },
            Input::Known(i, n) => {
                Need { unknown: None, known: Some(self.problem.known[i].name.clone()), n, order }
            }
        }
    }

    fn inputs(&self, met: bool) -> Vec<Need> {
        let chosen = self.requirements.iter().filter(|requirement| requirement.met == met);
        chosen.map(|requirement| self.need(requirement.input, requirement.order)).collect()
    }

    /// A smallest set of inputs that are missing or too short, lowest n first.
    pub fn needs(&self) -> Vec<Need> {
        self.inputs(false)
    }

    /// The inputs that are given far enough, each with the order to which it is used.
    pub fn uses(&self) -> Vec<Need> {
        self.inputs(true)
    }

    pub(super) fn explain(&self, contradiction: &Contradiction) -> String {
        let Contradiction { input, order, constants, excess } = contradiction;
        let (name, rest) = match *input {
            Input::Initial(n, i) => (
                format!("the value {}[{n}]", self.problem.unknowns[i].name),
                " and the other values",
            ),
            Input::Known(i, Some(n)) => {
                (format!("the known value {}[{n}]", self.problem.known[i].name), "")
            }
            Input::Known(i, None) => {
                (format!("the known function {}", self.problem.known[i].name), "")
            }
        };
        let factors: Vec<_> = constants.factors().map(|(name, _)| name).collect();
        let mut place = if factors.is_empty() {
            String::new()
        } else {
            format!(", in the term with {}", factors.join(" "))
        };
        if excess.iter().count() > 1 {
            place += " (if constants of different names are independent, as is conjectured)";
        }
        let hint = match input {
            Input::Known(..) => "; no power series from `start` on this branch solves them",
            Input::Initial(..) => "",
        };
        let regulator = &self.problem.symbols.regulator;
        format!("{name} contradicts the equations{rest} at order {regulator}^{order}{place}{hint}")
    }
}
