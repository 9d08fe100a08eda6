//! A problem as equations for plain power series: no branch, no logarithm, no denominator.
//!
//! The branch is gauged away, I = x^exponent J. With `Log[x]`, each function is a polynomial in
//! the logarithm, and each of its coefficients becomes a function of its own.

use crate::problem::{Known, Problem};
use crate::structure;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::Truncated;
use sumflow_ore::form::{self, Derivation, Form, Function, Row};
use sumflow_sums::{Constant, Evaluator, Expr, Term};

/// The equations in block triangular form.
///
/// Of r functions in the problem, the coefficient of Log^k in the i-th has the number k r + i.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct System {
    /// Row i holds unknown i. The coefficients are polynomials.
    pub rows: Vec<Row>,
    /// The known functions.
    pub known: Vec<Known>,
    /// The unknowns of each irreducible block, lowest block first.
    pub blocks: Vec<Vec<usize>>,
}

impl System {
    /// The system for solutions with powers of the logarithm up to `logarithms`.
    pub fn new(problem: &Problem, logarithms: i64) -> Result<System, Obstacle> {
        let (name, in_known) = (problem.symbols.logarithm(), known_logarithms(problem));
        let equations = matched_equations(problem)?;
        let mut system = System::default();
        for power in 0..=logarithms {
            for equation in &equations {
                let form = match problem.derivation {
                    Derivation::Derivative => gauged(equation, &problem.exponent, power),
                    Derivation::Shift => {
                        equation.iter().map(|(&(f, k), c)| ((f, k, power), c.clone())).collect()
                    }
                };
                let number = |((function, k, power), c): ((Function, i64, i64), Fraction)| {
                    let place = |count: usize, index: usize| power as usize * count + index;
                    let function = match function {
                        Function::Unknown(i) if power <= logarithms => {
                            Function::Unknown(place(problem.unknowns.len(), i))
                        }
                        Function::Known(i) if power <= in_known.unwrap_or(0) => {
                            Function::Known(place(problem.known.len(), i))
                        }
                        _ => return None,
                    };
                    Some(((function, k), c))
                };
                system.rows.push(cleared(form.into_iter().filter_map(number).collect(), problem)?);
            }
            if power <= in_known.unwrap_or(0) {
                system
                    .known
                    .extend(problem.known.iter().map(|known| known_part(known, &name, power)));
            }
        }
        let needs: Vec<_> = system.rows.iter().map(|row| unknowns_in(&row.form)).collect();
        system.blocks = structure::components(&needs);
        Ok(system)
    }

    pub(super) fn parts(
        &self,
        unknown: usize,
        problem: &Problem,
    ) -> impl Iterator<Item = Function> + use<> {
        (unknown..self.rows.len()).step_by(problem.unknowns.len()).map(Function::Unknown)
    }
}

pub(crate) fn unknowns_in(form: &Form) -> BTreeSet<usize> {
    form.keys()
        .filter_map(|(f, _)| if let Function::Unknown(i) = f { Some(*i) } else { None })
        .collect()
}

/// The equations, ordered so that the i-th holds the i-th unknown.
fn matched_equations(problem: &Problem) -> Result<Vec<&Form>, Obstacle> {
    let held: Vec<_> = problem.equations.iter().map(unknowns_in).collect();
    let size = problem.unknowns.len();
    if held.len() != size {
        return Err(Obstacle::Malformed(format!(
            "{} equations cannot fix {size} unknowns",
            held.len()
        )));
    }
    if (0..size).all(|i| held[i].contains(&i)) {
        return Ok(problem.equations.iter().collect());
    }
    let rows = structure::assign(size, |row, unknown| held[row].contains(&unknown).then_some(0));
    let reason = "the equations do not determine the unknowns: some occur in too few equations";
    let rows = rows.ok_or_else(|| Obstacle::Malformed(reason.into()))?;
    Ok(rows.into_iter().map(|row| &problem.equations[row]).collect())
}

type LogarithmicForm = sumflow_algebra::linear::Combination<(Function, i64, i64)>;

/// The coefficient of x^exponent Log^power: D acts as D + (exponent + d/dLog)/x.
pub(crate) fn gauged(equation: &Form, exponent: &Fraction, power: i64) -> LogarithmicForm {
    let over_x = Fraction::var(Var::X).pow(-1);
    let mut result = LogarithmicForm::default();
    for (&(function, order), coefficient) in equation.iter() {
        // Peeling D off from the left needs the components from `power` to `power + order`.
        let start = |k| LogarithmicForm::term((function, 0, k), Fraction::one());
        let mut components: Vec<_> = (power..=power + order).map(start).collect();
        for _ in 0..order {
            let derived = (power..).zip(components.windows(2)).map(|(k, pair)| {
                let mut next = pair[0].scaled(&(exponent * &over_x));
                next.add_scaled(&pair[1], &(Fraction::from(k + 1) * &over_x));
                for (&(f, order, log), c) in pair[0].iter() {
                    next.extend([
                        ((f, order, log), c.derivative(Var::X)),
                        ((f, order + 1, log), c.clone()),
                    ]);
                }
                next
            });
            components = derived.collect();
        }
        result.add_scaled(&components[0], coefficient);
    }
    result
}

/// Clears denominators. A recurrence keeps a common factor in n: at its roots it says nothing.
fn cleared(form: Form, problem: &Problem) -> Result<Row, Obstacle> {
    if problem.derivation == Derivation::Derivative {
        return Ok(form.primitive().into());
    }
    let lowest =
        form::powers(&form, |f| matches!(f, Function::Unknown(_))).map_or(0, |range| range.0);
    let (from, denominator) = (problem.start - lowest, form.content().denominator());
    if let Some(beyond) = denominator.beyond_roots().filter(|&beyond| beyond > from) {
        return Err(Obstacle::Malformed(format!(
            "a recurrence has a pole at n = {}, where it must hold: multiply it by its \
             denominator, or raise `start`",
            beyond - 1
        )));
    }
    Ok(Row { form: form.scaled(&denominator), holds_from: Some(from) })
}

/// The coefficient of one power of the logarithm.
pub(crate) fn constant_part(value: &Constant, logarithm: &str, power: i64) -> Constant {
    let split = value.iter().map(|(monomial, c)| (monomial.split_off(logarithm), c));
    split.filter(|((own, _), _)| *own == power).map(|((_, rest), c)| (rest, c.clone())).collect()
}

fn known_part(known: &Known, logarithm: &str, power: i64) -> Known {
    let terms = known.coefficient.value.0.iter().filter_map(|(term, c)| {
        let (own, constants) = term.constants.split_off(logarithm);
        (own == power).then(|| (Term { constants, ..term.clone() }, c.clone()))
    });
    let values = known.values.iter().map(|(&n, given)| {
        (n, Truncated { value: constant_part(&given.value, logarithm, power), ..*given })
    });
    let coefficient = Truncated { value: Expr(terms.collect()), ..known.coefficient };
    Known { name: known.name.clone(), coefficient, from: known.from, values: values.collect() }
}

/// The highest power of the logarithm in the known functions, if it occurs.
fn known_logarithms(problem: &Problem) -> Option<i64> {
    let name = problem.symbols.logarithm();
    let monomials = problem.known.iter().flat_map(|known| {
        let in_values = known.values.values().flat_map(|given| given.value.keys());
        known.coefficient.value.0.keys().map(|term| &term.constants).chain(in_values)
    });
    monomials.map(|monomial| monomial.split_off(&name).0).filter(|&power| power > 0).max()
}

/// The highest power of the logarithm in any input, if it occurs.
pub(crate) fn given_logarithms(problem: &Problem) -> Option<i64> {
    let name = problem.symbols.logarithm();
    let monomials = problem.initial.values().flat_map(|given| given.value.keys());
    let in_values =
        monomials.map(|monomial| monomial.split_off(&name).0).filter(|&power| power > 0);
    in_values.max().max(known_logarithms(problem))
}

/// A known function's coefficient at an index from `start` on.
pub(crate) fn known_value(known: &Known, n: i64, evaluator: &mut Evaluator) -> Truncated<Constant> {
    if n < known.from {
        return known.values.get(&n).cloned().unwrap_or_default();
    }
    let value = evaluator.value(&known.coefficient.value, n);
    let value = value.expect("a known coefficient is regular where it holds");
    Truncated { value, precision: known.coefficient.precision }
}

/// Why a problem has no series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The equations leave a whole function undetermined.
    Malformed(String),
    /// A limit was reached.
    Undecided(Undecided),
}

impl From<Undecided> for Obstacle {
    fn from(undecided: Undecided) -> Self {
        Obstacle::Undecided(undecided)
    }
}
