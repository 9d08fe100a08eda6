//! The first coefficients, exactly over K(ep): one sparse linear system, solved in terms of its
//! free entries. The known functions' values are entries too, since a resonance can tie them.

use super::recursion::{Recursion, look_ahead};
use std::collections::BTreeMap;
use sumflow_algebra::Var;
use sumflow_algebra::linear::Combination;
use sumflow_ore::form::{self, Form, Function};

/// A function's coefficient at an index.
pub(crate) type Entry = (Function, i64);

pub(crate) struct Head {
    start: i64,
    /// The index below which each function's entries belong to the head.
    ends: BTreeMap<Function, i64>,
    /// The entries that are not free, in terms of those that are.
    bound: BTreeMap<Entry, Combination<Entry>>,
}

impl Head {
    /// Solves for at least the entries below `ends`.
    pub(crate) fn new(
        recursions: &[Recursion],
        start: i64,
        mut ends: BTreeMap<Function, i64>,
    ) -> Head {
        look_ahead(recursions, &mut ends);
        let mut head = Head { start, ends, bound: BTreeMap::new() };
        for block in recursions {
            // Lower functions can reach a row before the block's own unknowns begin.
            let reach = |form: &Form| form::powers(form, |_| true).map_or(0, |range| range.1);
            let first =
                start - block.original.iter().map(|row| reach(&row.form)).max().unwrap_or(0);
            for n in first..head.ends[&block.unknowns[0]] {
                let original = block.original.iter().filter(|row| row.holds_from <= Some(n));
                for row in original.filter(|_| n < block.implied_from) {
                    head.impose(&row.form, n, &block.unknowns);
                }
                for form in block.rows.iter().filter(|_| n >= block.regular_from) {
                    head.impose(form, n, &block.unknowns);
                }
            }
        }
        head
    }

    fn impose(&mut self, form: &Form, n: i64, block: &[Function]) {
        let mut equation = Combination::default();
        for (&(function, shift), coefficient) in
            form.iter().filter(|((_, s), _)| n + s >= self.start)
        {
            let factor = coefficient.at(Var::N, n).expect("a polynomial has no pole");
            equation.add_scaled(&self.value((function, n + shift)), &factor);
        }
        let rank = |(f, n): &&Entry| (block.contains(f), matches!(f, Function::Unknown(_)), *n);
        let Some(&pivot) = equation.keys().max_by_key(rank) else { return };
        let value = form::solve_for(&equation, pivot);
        for other in self.bound.values_mut() {
            if let Some(factor) = other.remove(&pivot) {
                other.add_scaled(&value, &factor);
            }
        }
        self.bound.insert(pivot, value);
    }

    /// An entry of the head, in terms of the free ones.
    pub(crate) fn value(&self, entry: Entry) -> Combination<Entry> {
        self.bound.get(&entry).cloned().unwrap_or_else(|| form::term(entry.0, entry.1))
    }

    /// Every entry of the head.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.ends.iter().flat_map(|(&function, &end)| (self.start..end).map(move |n| (function, n)))
    }
}
