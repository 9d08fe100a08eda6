//! Zürcher's algorithm (diploma thesis, ETH Zürich, 1994): ∂Y = A Y + b as scalar equations.
//!
//! Take one function y. While its equation holds another Y, solve for that Y, and put the result
//! into Y's own equation; the order in y rises by one. This closes a companion block, and the
//! functions that are left start the next. It is complete, for the derivative and the shift.

use super::companion::Companion;
use crate::blocks::rules::{self, Rules};
use crate::blocks::{Block, Equation};
use std::cell::LazyCell;
use sumflow_ore::form::{self, Form, Function};

/// From this many coupled functions on, the gcds in fractions take most of the time.
const LARGE: usize = 4;

/// Leaves no function coupled. Rows past `limit` words cut the block off.
pub fn uncouple(block: Block, limit: usize) -> Block {
    let (mut block, mut rules) = rules::take(block, limit);
    while let Some(mut component) = rules::lowest_component(&mut rules) {
        let simplest = component
            .iter()
            .min_by_key(|(y, rule)| (matches!(y, Function::Auxiliary(_)), rule.size()));
        let y = *simplest.expect("a component is not empty").0;
        let is_plain = |rule: &Form| !rule.iter().any(|(_, c)| c.is_algebraic());
        if component.len() >= LARGE
            && component.values().all(is_plain)
            && let Some(closed) = close_large(y, &mut component, block.clone(), limit)
        {
            block = closed;
            if block.cut_off.is_some() {
                return block;
            }
            rules.append(&mut component);
            continue;
        }
        let mut relation = form::term(y, 1);
        relation.add_scaled(&component.remove(&y).unwrap_or_default(), &(-1).into());
        while let Some(pivot) = pivot(&relation, &component) {
            block.equations.push(Equation::new(pivot, &relation));
            relation = raise_order(&relation, pivot, &mut component, &block);
            if let Some(reason) = Block::too_large(component.values().chain([&relation]), limit) {
                return block.give_up(reason);
            }
        }
        block.equations.push(Equation::new(y, &relation));
        rules.append(&mut component);
    }
    block
}

/// Closes y's companion block modulo primes. `None`, with the rules as they were, if that fails.
fn close_large(y: Function, rules: &mut Rules, mut block: Block, limit: usize) -> Option<Block> {
    let (mut companion, mut relations) = (Companion::new(y, rules, block.derivation), Vec::new());
    while relations.last().is_none_or(|last: &Equation| last.target != y) {
        let (target, relation) = companion.step(&mut block)?;
        if let Some(reason) = Block::too_large([&relation].into_iter(), limit) {
            return Some(block.give_up(reason));
        }
        // A gcd of these coefficients would take long, and find little that the search has left.
        relations.push(Equation { target, row: relation.into(), order_before_gcd: None });
    }
    rules.retain(|f, _| relations.iter().all(|equation| equation.target != *f));
    // The functions that are left may read y, but not those that they determine.
    for equation in relations.iter().filter(|equation| equation.target != y) {
        // It takes gcds, and mostly no function is left.
        let value = LazyCell::new(|| form::solve_for(&equation.row.form, (equation.target, 0)));
        for rule in rules.values_mut() {
            *rule = form::substitute(rule, equation.target, &value, block.derivation);
        }
    }
    block.equations.append(&mut relations);
    Some(match Block::too_large(rules.values(), limit) {
        Some(reason) => block.give_up(reason),
        None => block,
    })
}

/// The smallest pivot makes the fewest apparent singularities.
fn pivot(relation: &Form, rules: &Rules) -> Option<Function> {
    let candidates = relation.iter().filter(|((f, _), _)| rules.contains_key(f));
    candidates.min_by_key(|(_, coefficient)| coefficient.size()).map(|((f, _), _)| *f)
}

/// Eliminates `pivot` from the rules, and returns what its own rule becomes.
fn raise_order(relation: &Form, pivot: Function, rules: &mut Rules, block: &Block) -> Form {
    let value = form::solve_for(relation, (pivot, 0));
    for rule in rules.values_mut() {
        *rule = form::substitute(rule, pivot, &value, block.derivation);
    }
    let mut next = form::derive(&value, block.derivation, 1);
    next.add_scaled(&rules.remove(&pivot).unwrap_or_default(), &(-1).into());
    rules::apply(rules, next)
}
