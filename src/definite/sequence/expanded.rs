//! What is found for a sequence: closed forms, and recurrences for the orders that have none.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::series::{self, exact};
use sumflow_constants::{Series, Truncated};
use sumflow_ore::form::{self, Derivation, Form, Function};
use sumflow_ore::recurrence::Recurrence;
use sumflow_sums::Evaluator;
use sumflow_systems::problem::{Known, Problem, Unknown};
use sumflow_systems::solution::Implicit;

/// A coefficient of a power of the regulator for which there is only a recurrence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Open {
    /// The power.
    pub order: i64,
    /// The coefficient. It is 0 below its first value.
    pub implicit: Implicit,
    /// If it provably is no nested sum: the factor of its recurrence that shows it.
    pub factor: Option<Recurrence>,
}

/// The sum of a known function and of the orders that have no closed form.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Expanded {
    /// What has a closed form.
    pub known: Known,
    /// The rest.
    pub open: Vec<Open>,
}

impl Expanded {
    /// The first power of the regulator that some value lacks; `None` if all are exact.
    pub fn precision(&self) -> Option<i64> {
        let values = self.known.values.values().map(|value| value.precision);
        values.chain([self.known.coefficient.precision]).flatten().min()
    }

    /// The value of the closed part; `None` at a pole.
    pub fn closed_value(&self, n: i64, evaluator: &mut Evaluator) -> Option<Series> {
        let Known { coefficient: Truncated { value, precision }, from, values, .. } = &self.known;
        Some(match n < *from {
            true => values.get(&n).cloned().unwrap_or_default(),
            false => Series { value: evaluator.value(value, n)?, precision: *precision },
        })
    }

    /// The sum of sequences that have been compared with their values.
    pub fn sum(parts: Vec<Expanded>) -> Expanded {
        let (mut total, mut evaluator) = (Expanded::default(), Evaluator::default());
        let Known { coefficient, from, values, .. } = &mut total.known;
        *from = parts.iter().map(|part| part.known.from).max().unwrap_or(0);
        for part in parts {
            for n in part.known.values.keys().copied().chain(part.known.from..*from) {
                let value =
                    part.closed_value(n, &mut evaluator).expect("it has no pole from `from` on");
                let sum = series::sum(values.remove(&n).into_iter().chain([value]));
                values.insert(n, sum);
            }
            let Truncated { value, precision } = part.known.coefficient;
            coefficient.value.0.extend(value.0);
            coefficient.precision = coefficient.precision.into_iter().chain(precision).min();
            total.open.extend(part.open);
        }
        total
    }
}

impl Open {
    /// Adds this order to the known function with this number, whose indices were raised by `lifted`.
    /// It enters as one more unknown, so the solver decides on all that it drives.
    pub fn adjoin(&self, problem: &mut Problem, number: usize, lifted: i64) {
        let name =
            format!("{}{}{}", problem.known[number].name, problem.symbols.regulator, self.order);
        let name =
            String::from_iter(name.replace('-', "m").chars().filter(char::is_ascii_alphanumeric));
        let mut name = format!("Known{name}");
        while problem.unknowns.iter().any(|unknown| unknown.name == name) {
            name.push('a');
        }
        let (unknown, source) = (problem.unknowns.len(), Function::Known(problem.known.len()));
        let weight = Fraction::var(Var::EP).pow(self.order);
        for equation in &mut problem.equations {
            let terms =
                equation.iter().filter(|((function, _), _)| *function == Function::Known(number));
            let terms = Vec::from_iter(
                terms.map(|((_, k), c)| ((Function::Unknown(unknown), *k), c * &weight)),
            );
            equation.extend(terms);
        }

        // The right side is made to fit below `from`, so that the equation holds everywhere.
        let left =
            Vec::from_iter(self.implicit.left.coefficients().iter().map(|a| a.shift(-lifted)));
        let from = self.implicit.from + lifted;
        let value = |n: i64| self.implicit.values.get(&(n - lifted)).cloned().unwrap_or_default();
        let mut values = BTreeMap::new();
        for n in problem.start..from {
            let terms = (0..)
                .zip(&left)
                .flat_map(|(back, a)| value(n - back).scaled(&a.evaluate(&n.into())));
            values.insert(n, exact(terms.collect()));
            problem.initial.insert((unknown, n), exact(value(n)));
        }
        let coefficient = Truncated { value: self.implicit.right.shift(-lifted), precision: None };
        problem.known.push(Known {
            name: format!("the recurrence of {name}"),
            coefficient,
            from,
            values,
        });
        problem.unknowns.push(Unknown { name, ..Unknown::default() });

        let (mut equation, x) = (Form::term((source, 0), (-1).into()), Fraction::var(Var::X));
        for (back, a) in (0..).zip(&left) {
            if problem.derivation == Derivation::Shift {
                equation.add_term((Function::Unknown(unknown), -back), a.to_fraction(Var::N));
                continue;
            }
            // a(n) y(n - back) is the coefficient of x^n in x^back a(x D - exponent + back) y.
            let (mut image, own) = (Form::default(), form::term(Function::Unknown(unknown), 0));
            for c in
                a.translate(&(Fraction::from(back) - &problem.exponent)).coefficients().iter().rev()
            {
                image = form::derivative(&image).scaled(&x);
                image.add_scaled(&own, c);
            }
            equation.add_scaled(&image, &x.pow(back));
        }
        problem.equations.push(equation);
    }
}
