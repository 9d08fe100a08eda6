//! To which order each input is needed.
//!
//! The solution is linear in the tails, so each tail has a series of its own in the original
//! system. Its lowest power of the regulator tells which wanted orders the tail can touch.
//! Uncoupling plays no part, so it costs the user no orders.

use super::Boundary;
use super::expansion::{Series, expand};
use super::head::Entry;
use super::matching::{Input, Tail, weight};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Undecided, Var};
use sumflow_ore::form::Function;

/// A tail of which this many orders cancel in every wanted unknown is taken to reach none.
const CANCELLED: i64 = 24;

impl Boundary {
    /// The tail of a known function's value; an exact one has a tail only if `all` is set.
    pub(super) fn known_tail(&self, index: usize, n: i64, all: bool) -> (Input, Combination<Tail>) {
        let known = &self.system.known[index];
        let (place, precision) = match known.values.get(&n) {
            _ if n >= known.from => (None, Some(known.coefficient.precision)),
            given => (Some(n), given.map(|given| given.precision)),
        };
        let input = Input::Known(index % self.problem.known.len(), place);
        let tail =
            precision.filter(|p| all || p.is_some()).map(|precision| Tail { input, precision });
        (input, tail.map(|tail| (tail, weight((Function::Known(index), n)))).into_iter().collect())
    }

    /// For each tail that reaches a wanted unknown, the highest order of its input that does.
    pub(super) fn needed_orders(
        &self,
        head: &BTreeMap<Entry, Combination<Tail>>,
        all: bool,
    ) -> Result<BTreeMap<Tail, i64>, Undecided> {
        let has_tail = |known: &crate::problem::Known| {
            all || known.coefficient.precision.is_some()
                || known.values.values().any(|v| v.precision.is_some())
        };
        if head.values().all(Combination::is_zero) && !self.system.known.iter().any(has_tail) {
            return Ok(BTreeMap::new());
        }
        let given = |entry: Entry| match (head.get(&entry), entry.0) {
            (None, Function::Known(index)) => Some(self.known_tail(index, entry.1, all).1),
            (value, _) => value.cloned(),
        };
        let shortfall = |series: &Series<Tail>, length: i64| {
            let (seen, possible) = (self.reach(series, true), self.reach(series, false));
            let gaps = possible.iter().map(|(tail, order)| match seen.get(tail) {
                Some(seen) => order - seen,
                None => i64::from(length < CANCELLED && tail.precision.is_none_or(|p| p <= *order)),
            });
            gaps.max().unwrap_or(0)
        };
        let series =
            expand(&self.recursions, self.problem.start, self.settled(), given, 3, shortfall)?;
        Ok(self.reach(&series, true))
    }

    /// The wanted order less the tail's lowest power: as `seen`, or as low as it may yet be.
    fn reach(&self, series: &Series<Tail>, seen: bool) -> BTreeMap<Tail, i64> {
        let mut orders = BTreeMap::new();
        for (unknown, wanted) in self.wanted() {
            for (tail, value) in series.of(unknown).iter().flatten() {
                if let Some(lowest) = value.lowest().filter(|_| !seen || !value.looks_zero()) {
                    let order = orders.entry(*tail).or_insert(wanted - lowest);
                    *order = (*order).max(wanted - lowest);
                }
            }
        }
        orders
    }

    /// An index by which every input has reached every function.
    pub fn settled_from(&self) -> i64 {
        self.settled().into_values().fold(self.horizon(), i64::max)
    }

    /// For each function, an index by which every input has reached it, past every resonance.
    fn settled(&self) -> BTreeMap<Function, i64> {
        let known = self.system.known.iter().enumerate();
        let mut ends: BTreeMap<_, _> =
            known.map(|(i, known)| (Function::Known(i), known.from + 1)).collect();
        for block in &self.recursions {
            let terms = || block.original.iter().map(|row| &row.form);
            // A function arrives with the term that has the lowest power of the regulator.
            let arrivals = terms().flat_map(|row| {
                row.keys().filter_map(|&(function, _)| {
                    let own = row.range((function, i64::MIN)..=(function, i64::MAX));
                    let (_, delay) =
                        own.map(|((_, shift), c)| (c.valuation(Var::EP), -shift)).min()?;
                    Some(ends.get(&function)? + delay)
                })
            });
            let arrival = arrivals.fold(block.calm_from.max(block.implied_from), i64::max);
            let end = arrival + block.unknowns.len() as i64 - 1;
            ends.extend(block.unknowns.iter().map(|&unknown| (unknown, end)));
        }
        // Once the longest recursion has turned over, every term has acted.
        let width = self.width();
        ends.into_iter().map(|(function, end)| (function, end + width + 2)).collect()
    }
}
