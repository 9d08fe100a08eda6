//! A recurrence for a sequence that reads others without a closed form.
//!
//! Those may cancel in it, so nothing is proved yet. The shifts y(n), y(n+1), ... lie in the
//! finite module that the open sequences span; their first relation has a closed right side, and
//! the solver can decide on that.

use super::nodes::{Nodes, Rule, State};
use crate::proof::first_relation;
use std::collections::BTreeMap;
use sumflow_algebra::{Undecided, Var};
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::reach::MAX_SOLVED_ORDER;
use sumflow_ore::recurrence::Recurrence;

/// A rule for an open node in which all other nodes are closed.
pub(super) fn closed_rule(nodes: &Nodes, target: Function) -> Result<Rule, Undecided> {
    let is_open = |node: Function| nodes.closed(node).is_none();
    let mut module = Module { nodes, relations: BTreeMap::new(), holds_from: nodes[target].first };
    let relation = first_relation(
        form::term(target, 0),
        |form| module.reduce(form),
        is_open,
        MAX_SOLVED_ORDER,
    );
    let (left, right) = relation.ok_or_else(|| Undecided(format!(
    "it reads coefficients without a closed form, and its own recurrence is too large to decide on (above order {MAX_SOLVED_ORDER})"
)))?;
    let order = left.keys().next_back().copied().unwrap_or(0);
    let left: Form = left.into_iter().map(|(j, factor)| ((target, j), factor)).collect();
    let left = Recurrence::from_form(&form::shift(&left, -order));
    let from = left.regular_from().into_iter().fold(module.holds_from + order, i64::max);
    Ok(Rule { left, right: form::shift(&right, -order), from })
}

struct Module<'a> {
    nodes: &'a Nodes,
    /// Each open node's rule as a form, and from where it can be run both ways.
    relations: BTreeMap<Function, (Form, i64)>,
    /// From here on every reduction so far is an identity.
    holds_from: i64,
}

impl Module<'_> {
    /// Brings each open node of order d to the shifts from 1 - d to 0, latest node first.
    fn reduce(&mut self, mut form: Form) -> Form {
        loop {
            let outside = form.keys().rev().find_map(|&(node, shift)| {
                let State::Open(rule) = &self.nodes[node].state else { return None };
                let (lowest, order) = (form::powers(&form, |f| f == node)?.0, rule.left.order());
                match (shift > 0, lowest <= -order) {
                    (true, _) => Some((node, rule, shift, shift)),
                    (_, true) => Some((node, rule, lowest, lowest + order)),
                    _ => None,
                }
            });
            let Some((node, rule, shift, by)) = outside else { return form };
            let (relation, from) = self.relations.entry(node).or_insert_with(|| {
                let mut relation = rule.left.to_form(node);
                relation.add_scaled(&rule.right, &(-1).into());
                let backwards = rule.left.trailing().to_fraction(Var::N).beyond_roots();
                (relation, backwards.into_iter().fold(rule.from, i64::max))
            });
            self.holds_from = self.holds_from.max(*from - by);
            let factor = form.remove(&(node, shift)).unwrap_or_default();
            form.add_scaled(&form::solve_for(&form::shift(relation, by), (node, shift)), &factor);
        }
    }
}
