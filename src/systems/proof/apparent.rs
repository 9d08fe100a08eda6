//! Removes apparent singularities that run into x = 0 as the regulator vanishes.
//!
//! A denominator q such as x + ep lets the poles of the recurrences' solutions grow, although no
//! solution of the differential equations need be singular there. If none is, the leading part u I / q
//! of a singular row is regular too, and can replace one unknown. That lowers the residue of the trace
//! by 1, so it ends. The old unknowns are polynomial in the new, and so are bounded if those are.

use super::layers::{Layered, original};
use crate::blocks::rules::{self, Rules};
use crate::blocks::{Block, MAX_WORDS};
use crate::series::Boundary;
use crate::structure;
use std::collections::BTreeSet;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Whether the poles of all solutions for these functions are bounded in another basis.
pub(super) fn are_apparent(boundary: &Boundary, functions: &BTreeSet<Function>) -> bool {
    if boundary.problem.derivation == Derivation::Shift {
        return false;
    }
    let unknowns = functions.range(Function::Unknown(0)..).map(|function| function.position());
    let (block, mut rules) = rules::take(original(boundary, unknowns), MAX_WORDS);
    // The functions that have no derivative of their own, in terms of those that do.
    let mut others: Vec<Form> = Vec::new();
    for equation in &block.equations {
        let value = form::solve_for(&equation.row.form, (equation.target, 0));
        replace(others.iter_mut(), equation.target, &value);
        others.push(value);
    }
    for factor in moving_poles(rules.values()) {
        while rules.values().any(|rule| pole_order(rule, &factor) > 0) {
            let Some((function, value)) = lower_pole(&mut rules, &factor) else { return false };
            replace(others.iter_mut(), function, &value);
        }
    }
    block.cut_off.is_none()
        && moving_poles(others.iter()).is_empty()
        && is_bounded(&rules, block.start)
}

fn replace<'a>(forms: impl Iterator<Item = &'a mut Form>, function: Function, value: &Form) {
    forms.for_each(|it| *it = form::substitute(it, function, value, Derivation::Derivative));
}

/// The factors of the denominators, other than x, that vanish at x = ep = 0.
fn moving_poles<'a>(forms: impl Iterator<Item = &'a Form>) -> BTreeSet<Poly> {
    let denominators: BTreeSet<_> = forms.map(|form| form.content().denominator()).collect();
    let factors = denominators.iter().flat_map(|denominator| denominator.factor().1);
    let moves = |factor: &Fraction| {
        factor.depends_on(Var::X)
            && factor.at(Var::X, 0).and_then(|it| it.valuation(Var::EP)) > Some(0)
    };
    factors.filter(|(factor, _)| moves(factor)).map(|(factor, _)| factor.split(Var::X).0).collect()
}

fn pole_order(form: &Form, factor: &Poly) -> i64 {
    form.content().split(Var::X).1.multiplicity(factor)
}

/// A rational function modulo a polynomial; `None` at a pole.
fn residue(value: &Fraction, factor: &Poly) -> Option<Fraction> {
    let (numerator, denominator) = value.split(Var::X);
    Some(numerator.divide_mod(&denominator, factor)?.to_fraction(Var::X))
}

/// Gives one function a new meaning, and says what the old one is in terms of it.
/// `None` if the singularity is not apparent.
fn lower_pole(rules: &mut Rules, factor: &Poly) -> Option<(Function, Form)> {
    let q = factor.to_fraction(Var::X);
    let trace: Fraction = rules.iter().map(|(&f, rule)| rule.coefficient(&(f, 0))).sum();
    residue(&(trace * &q / q.derivative(Var::X)), factor)?
        .to_i64()
        .filter(|&exponents| exponents > 0)?;

    let row = rules.values().max_by_key(|rule| pole_order(rule, factor))?;
    let row = row.scaled(&q.pow(pole_order(row, factor)));
    let is_pivot = |((f, _), c): &(&(Function, i64), &Fraction)| {
        rules.contains_key(f) && residue(c, factor).is_some_and(|it| !it.is_zero())
    };
    let (&(pivot, _), unit) = row.iter().find(is_pivot)?;
    let terms = row.iter().map(|(&key, c)| Some((key, residue(&(c / unit), factor)?)));
    let leading: Form = terms.collect::<Option<_>>()?;

    let rule = rules::apply(rules, form::derivative(&leading.scaled(&q.pow(-1))));
    let mut old = form::solve_for(&leading, (pivot, 0));
    old.add_term((pivot, 0), q);
    rules.insert(pivot, rule);
    replace(rules.values_mut(), pivot, &old);
    Some((pivot, old))
}

fn is_bounded(rules: &Rules, start: i64) -> bool {
    let functions = Vec::from_iter(rules.keys().copied());
    let read =
        |rule: &Form| rule.keys().filter_map(|(f, _)| functions.binary_search(f).ok()).collect();
    structure::components(&Vec::from_iter(rules.values().map(read))).into_iter().all(|own| {
        let coupled = Vec::from_iter(own.iter().map(|&i| functions[i]));
        let row = |&function: &Function| {
            let mut row = rules[&function].clone();
            row.add_term((function, 1), (-1).into());
            row.primitive().into()
        };
        let rows = coupled.iter().map(row).collect();
        Layered::new(Block { start, coupled, rows, ..Block::default() })
            .is_ok_and(|block| !block.grows)
    })
}
