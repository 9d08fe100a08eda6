//! Decides whether a combination of sequences vanishes for all n.
//!
//! A sequence has a closed form, or is open: fixed by a recursion. The open parts of the
//! combination's shifts span a space of finite dimension, so they have a relation. That is a
//! recurrence for the combination, with a right side in normal form. The combination vanishes exactly
//! if that side is the empty expression, and its values vanish until the recurrence takes over.

use super::division::by_division;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_ore::reach::check_reach;
use sumflow_sums::{Bulk, Constant, Expr, Product, Sequence, Workspace};

/// Past these, the search for a relation takes minutes.
const MAX_ORDER: i64 = 60;
const MAX_WORDS: usize = 200_000;

/// A sum of terms c(n) y(n + shift).
pub(crate) type Shifts<K> = Combination<(K, i64)>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound(deserialize = "K: Ord + Deserialize<'de>"))]
pub(crate) enum Definition<K> {
    Closed(Sequence),
    Open(Rule<K>),
}

/// y(n) = `right` from `from` on, where that has no pole.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound(deserialize = "K: Ord + Deserialize<'de>"))]
pub(crate) struct Rule<K> {
    /// It reads none of a higher rank. Any circle among those of its own leads to earlier indices.
    pub(super) rank: usize,
    pub(super) right: Shifts<K>,
    pub(super) from: i64,
    /// The values below `from`. An absent one is 0.
    pub(super) values: BTreeMap<i64, Constant>,
}

/// From `holds_from` on, the shifts of some terms with the weights `left` add up to closed ones.
pub(super) struct Relation<K> {
    pub(super) left: Combination<i64>,
    pub(super) right: Shifts<K>,
    pub(super) holds_from: i64,
}

/// Sequences by name. An absent one is 0.
pub(crate) struct Sequences<K> {
    pub(crate) definitions: BTreeMap<K, Definition<K>>,
    values: BTreeMap<(K, i64), Constant>,
    /// The closed forms that have been used.
    loaded: BTreeMap<K, Bulk>,
    pub(crate) workspace: Workspace,
}

impl<K: Ord + Copy> Sequences<K> {
    pub(crate) fn new(definitions: BTreeMap<K, Definition<K>>) -> Self {
        Sequences {
            definitions,
            values: BTreeMap::new(),
            loaded: BTreeMap::new(),
            workspace: Workspace::default(),
        }
    }

    /// Sets a sequence, in place of any earlier one.
    pub(crate) fn close(&mut self, name: K, sequence: Sequence) {
        self.forget(name);
        if !sequence.is_zero() {
            self.definitions.insert(name, Definition::Closed(sequence));
        }
    }

    /// Sets sequences that are fixed together: each by a rule from `from` on, and its values below.
    pub(crate) fn open(&mut self, rules: Vec<(K, Shifts<K>, BTreeMap<i64, Constant>)>, from: i64) {
        rules.iter().for_each(|rule| self.forget(rule.0));
        let read = rules.iter().flat_map(|rule| rule.1.keys());
        let rank = read.filter_map(|&(name, _)| Some(self.rule(name)?.rank + 1)).max().unwrap_or(0);
        for (name, right, values) in rules {
            self.definitions.insert(name, Definition::Open(Rule { rank, right, from, values }));
        }
    }

    fn forget(&mut self, name: K) {
        self.definitions.remove(&name);
        self.loaded.remove(&name);
        self.values.extract_if((name, i64::MIN)..=(name, i64::MAX), |_, _| true).for_each(drop);
    }

    pub(super) fn rule(&self, name: K) -> Option<&Rule<K>> {
        match self.definitions.get(&name)? {
            Definition::Open(rule) => Some(rule),
            Definition::Closed(_) => None,
        }
    }

    pub(crate) fn value(&mut self, name: K, n: i64) -> Constant {
        if let Some(value) = self.values.get(&(name, n)) {
            return value.clone();
        }
        match self.definitions.get(&name) {
            None => return Constant::default(),
            Some(Definition::Closed(sequence)) if n < sequence.from => {
                return sequence.values.get(&n).cloned().unwrap_or_default();
            }
            Some(Definition::Closed(_)) => {
                self.load(name);
                let value = self.workspace.value(&self.loaded[&name], n);
                self.values
                    .insert((name, n), value.expect("a closed form is regular where it holds"));
            }
            Some(Definition::Open(rule)) if n < rule.from => {
                return rule.values.get(&n).cloned().unwrap_or_default();
            }
            Some(Definition::Open(rule)) => {
                let last = self.values.range((name, rule.from)..(name, n)).next_back();
                let (next, right) =
                    (last.map_or(rule.from, |((_, k), _)| k + 1), rule.right.clone());
                for k in next..=n {
                    let value = self.sum(&right, k);
                    self.values.insert((name, k), value);
                }
            }
        }
        self.values[&(name, n)].clone()
    }

    fn load(&mut self, name: K) {
        if let Some(Definition::Closed(sequence)) = self.definitions.get(&name) {
            self.loaded.entry(name).or_insert_with(|| self.workspace.load(&sequence.closed));
        }
    }

    /// Whether a closed form has no pole from where it is said to hold, or from 0 on.
    pub(crate) fn is_regular(&mut self, name: K) -> bool {
        self.load(name);
        let Some(Definition::Closed(sequence)) = self.definitions.get(&name) else { return true };
        self.workspace.regular_from(&self.loaded[&name]) <= sequence.from.max(0)
    }

    fn sum(&mut self, terms: &Shifts<K>, n: i64) -> Constant {
        let mut sum = Constant::default();
        for (&(name, shift), coefficient) in terms.iter() {
            let factor = coefficient.at(Var::N, n).expect("the coefficients are regular here");
            sum.add_scaled(&self.value(name, n + shift), &factor);
        }
        sum
    }

    /// Whether the terms add up to `total` at every n from `from` on. Neither may have a pole there.
    pub(crate) fn add_up_to(
        &mut self,
        terms: &Shifts<K>,
        total: &Expr,
        from: i64,
    ) -> Result<bool, Undecided> {
        let Relation { left, right, holds_from } = self.relation(terms, from, MAX_ORDER)?;
        let (mut difference, equal_from) = self.combine(&right, total.0.is_zero());
        let total = self.workspace.load(total);
        if total.size() > 0 {
            let totals =
                self.workspace.apply(left.iter().map(|(&j, factor)| (factor.clone(), &total, j)));
            self.workspace.add_times(&mut difference, &totals, &(-1).into(), &Product::default());
        }
        if !difference.is_zero() {
            return Ok(false);
        }
        let (order, leading) = left.iter().next_back().expect("a relation is not empty");
        let bounds = [equal_from, leading.beyond_roots(), (!total.is_zero()).then_some(0)];
        let end = bounds.into_iter().flatten().fold(holds_from, i64::max) + order;
        check_reach(from, end)?;
        Ok((from..end).all(|n| Some(self.sum(terms, n)) == self.workspace.value(&total, n)))
    }

    /// The first relation among the shifts of some terms, which have no pole from `from` on.
    pub(super) fn relation(
        &self,
        terms: &Shifts<K>,
        from: i64,
        max_order: i64,
    ) -> Result<Relation<K>, Undecided> {
        let is_open = |name| self.rule(name).is_some();
        // A rule lowers only positive shifts.
        let lift = terms.keys().filter(|key| is_open(key.0)).map(|key| 1 - key.1).fold(0, i64::max);
        let mut holds_from = from - lift;
        let reduce = |terms| self.reduce(terms, &mut holds_from);
        let (left, right) = first_relation(shifted(terms, lift), reduce, is_open, max_order).ok_or_else(|| {
            Undecided("it depends on sequences without a closed form, and its recurrence is too large to decide on".into())
        })?;
        let left = left.into_iter().map(|(j, weight)| (j + lift, weight)).collect();
        Ok(Relation { left, right, holds_from })
    }

    /// Terms in closed sequences as an expression, and the index from which the two are equal.
    pub(crate) fn expression(&mut self, terms: &Shifts<K>) -> (Bulk, Option<i64>) {
        self.combine(terms, false)
    }

    fn combine(&mut self, terms: &Shifts<K>, should_cancel: bool) -> (Bulk, Option<i64>) {
        terms.keys().for_each(|&(name, _)| self.load(name));
        let closed =
            terms.iter().filter_map(|(&(name, shift), c)| match self.definitions.get(&name)? {
                Definition::Closed(sequence) => {
                    Some((c, sequence.from, &self.loaded[&name], shift))
                }
                Definition::Open(_) => unreachable!("the terms are closed"),
            });
        // Shifting a sum is an identity only at arguments from 0 on.
        let from = closed.clone().map(|(_, from, _, shift)| (from.max(0) - shift).max(0)).max();
        let terms = Vec::from_iter(closed.map(|(c, _, bulk, shift)| (c.clone(), bulk, shift)));
        let sum = should_cancel.then(|| by_division(&terms, &mut self.workspace)).flatten();
        (sum.unwrap_or_else(|| self.workspace.apply(terms.into_iter())), from)
    }

    /// Leaves no positive shift of an open sequence, and notes from where on that is an identity.
    fn reduce(&self, mut terms: Shifts<K>, holds_from: &mut i64) -> Shifts<K> {
        loop {
            let ahead = terms
                .keys()
                .filter(|key| key.1 > 0)
                .filter_map(|&key| Some((self.rule(key.0)?, key)));
            let Some((rule, key)) = ahead.max_by_key(|(rule, key)| (rule.rank, key.1)) else {
                return terms;
            };
            *holds_from = (*holds_from).max(rule.from - key.1);
            let factor = terms.remove(&key).unwrap_or_default();
            terms.add_scaled(&shifted(&rule.right, key.1), &factor);
        }
    }
}

pub(super) fn shifted<K: Ord + Copy>(terms: &Shifts<K>, by: i64) -> Shifts<K> {
    terms.iter().map(|(&(name, shift), c)| ((name, shift + by), c.shift(Var::N, by))).collect()
}

/// The first combination of the shifts of `terms` in which, after `reduce`, no open sequence is
/// left. Gives its polynomial weights by shift, and what is left; `None` past the limits.
pub(crate) fn first_relation<K: Ord + Copy>(
    mut terms: Shifts<K>,
    mut reduce: impl FnMut(Shifts<K>) -> Shifts<K>,
    is_open: impl Fn(K) -> bool,
    max_order: i64,
) -> Option<(Combination<i64>, Shifts<K>)> {
    let (mut span, mut closed) = (Span::default(), Vec::new());
    for order in 0..=max_order {
        let reduced = reduce(terms);
        let (open, rest): (Shifts<K>, Shifts<K>) =
            reduced.clone().into_iter().partition(|((name, _), _)| is_open(*name));
        if open.size() > MAX_WORDS {
            break;
        }
        closed.push(rest);
        if let Some(relation) = span.insert(order, open) {
            let weights = relation.primitive();
            let rest = weights.image(|&j| &closed[j as usize]);
            return Some((weights, rest));
        }
        terms = shifted(&reduced, 1);
    }
    None
}

/// The terms y(n).
pub(crate) fn single<K: Ord + Copy>(name: K) -> Shifts<K> {
    Shifts::term((name, 0), Fraction::one())
}
