//! A block in the form ∂Y = A Y + b, from which every way of uncoupling starts.

use super::{Block, remove_singular_part};
use crate::structure;
use std::collections::BTreeMap;
use sumflow_ore::form::{self, Form, Function};

/// ∂Y for each coupled Y.
pub type Rules = BTreeMap<Function, Form>;

/// Takes the coupled rows out of a block. Rows past `limit` words cut the block off.
pub fn take(block: Block, limit: usize) -> (Block, Rules) {
    let mut block = remove_singular_part(block, limit);
    let rows = block.coupled.drain(..).zip(block.rows.drain(..));
    let rules = rows.map(|(y, row)| (y, form::solve_for(&row.form, (y, 1)))).collect();
    (block, rules)
}

/// Replaces each ∂Y by its rule.
pub fn apply(rules: &Rules, mut form: Form) -> Form {
    for (&function, rule) in rules {
        if let Some(factor) = form.remove(&(function, 1)) {
            form.add_scaled(rule, &factor);
        }
    }
    form
}

/// Takes out the rules of a strongly connected component that reads no other.
pub(crate) fn lowest_component(rules: &mut Rules) -> Option<Rules> {
    let functions: Vec<Function> = rules.keys().copied().collect();
    let read =
        |rule: &Form| rule.keys().filter_map(|(f, _)| functions.binary_search(f).ok()).collect();
    let needs: Vec<_> = rules.values().map(read).collect();
    let lowest = structure::components(&needs).into_iter().next()?;
    Some(lowest.into_iter().filter_map(|i| rules.remove_entry(&functions[i])).collect())
}
