//! Fixes the head's free entries by the given values.
//!
//! Each `O[ep]^k` tail is a symbol of its own. Exact values are used first. Among truncated ones
//! the pivot is the entry that its value measures best, so no precision is lost in elimination.

use super::head::Entry;
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::around::is_around;
use sumflow_constants::{decimal, valuation};
use sumflow_ore::form;
use sumflow_sums::{Constant, Monomial};

/// The orders to which values with decimals are compared.
const DECIMAL_ORDERS: usize = 64;

/// Something that the user supplies, numbered as in the problem.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub(crate) enum Input {
    /// An unknown's value: the index comes first, to sort lowest n first.
    Initial(i64, usize),
    /// A known function's explicit value at an index, or its general coefficient.
    Known(usize, Option<i64>),
}

/// The error of an input: any multiple of ep^precision, and 0 if there is no precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tail {
    pub(crate) input: Input,
    pub(crate) precision: Option<i64>,
}

/// The error of an input at one entry. Those of different entries are independent.
pub(crate) type Symbol = (Tail, Entry);

/// A value, and how it depends on the tails.
#[derive(Clone, Default)]
pub(crate) struct Measured {
    pub(crate) value: Constant,
    pub(crate) tails: Combination<Symbol>,
}

impl Measured {
    fn add_scaled(&mut self, other: &Measured, by: &Fraction) {
        self.value.add_scaled(&other.value, by);
        self.tails.add_scaled(&other.tails, by);
    }

    /// The first power of the regulator that a tail can touch.
    fn precision(&self) -> Option<i64> {
        self.tails
            .iter()
            .filter_map(|((tail, _), c)| Some(tail.precision? + c.valuation(Var::EP)?))
            .min()
    }
}

/// The equation `entries` = `measured`.
pub(crate) struct Condition {
    pub(crate) input: Input,
    pub(crate) entries: Combination<Entry>,
    pub(crate) measured: Measured,
}

/// An input that disagrees with the equations and the other inputs.
pub(crate) struct Contradiction {
    pub(crate) input: Input,
    pub(crate) order: i64,
    pub(crate) constants: Monomial,
    /// By how much, at that order.
    pub(crate) excess: Constant,
}

/// The conditions so far.
#[derive(Default)]
pub(crate) struct Matching {
    /// The free entries that they fix: each is a combination of those still free, plus a value.
    fixed: BTreeMap<Entry, (Combination<Entry>, Measured)>,
    /// Each input that fixed nothing, with the tails that limit its comparison with the others.
    pub(crate) surplus: Vec<(Input, Combination<Symbol>)>,
}

impl Matching {
    /// Imposes the conditions; exact ones in the order given.
    pub(crate) fn impose_all(&mut self, conditions: Vec<Condition>) -> Result<(), Contradiction> {
        let (exact, truncated): (Vec<_>, Vec<_>) =
            conditions.into_iter().partition(|condition| condition.measured.precision().is_none());
        exact.into_iter().try_for_each(|condition| self.impose(condition))?;
        // Elimination only lowers a condition's quality, so one that has kept its own is the best.
        let mut queue: BTreeMap<_, _> =
            (0..).zip(truncated).map(|(i, c)| ((i64::MIN, i), c)).collect();
        while let Some(((expected, position), condition)) = queue.pop_first() {
            let condition = self.reduce(condition);
            let size = best_pivot(&condition.entries).map_or(i64::MAX / 2, |(size, _)| size);
            match size - condition.measured.precision().unwrap_or(0) {
                noise if noise <= expected => self.impose(condition)?,
                noise => drop(queue.insert((noise, position), condition)),
            }
        }
        Ok(())
    }

    fn reduce(&self, mut condition: Condition) -> Condition {
        let (entries, known) = self.split(&condition.entries);
        condition.measured.add_scaled(&known, &(-1).into());
        Condition { entries, ..condition }
    }

    /// Splits a combination of entries into what is still free and what is fixed.
    pub(crate) fn split(&self, entries: &Combination<Entry>) -> (Combination<Entry>, Measured) {
        let (mut free, mut fixed) = (Combination::default(), Measured::default());
        for (entry, factor) in entries.iter() {
            match self.fixed.get(entry) {
                None => free.add_term(*entry, factor.clone()),
                Some((others, measured)) => {
                    free.add_scaled(others, factor);
                    fixed.add_scaled(measured, factor);
                }
            }
        }
        (free, fixed)
    }

    pub(crate) fn impose(&mut self, condition: Condition) -> Result<(), Contradiction> {
        let Condition { input, mut entries, measured } = self.reduce(condition);
        let Some((_, pivot)) = best_pivot(&entries) else {
            let measured = Measured { value: certain(measured.value), ..measured };
            let orders =
                measured.value.iter().filter_map(|(m, c)| Some((c.valuation(Var::EP)?, m)));
            return match orders
                .min()
                .filter(|(order, _)| measured.precision().is_none_or(|p| *order < p))
            {
                Some((order, constants)) => {
                    let excess = measured.value.map(|c| form::lowest_coefficient(c, order));
                    Err(Contradiction { input, order, constants: constants.clone(), excess })
                }
                None => {
                    self.surplus.push((input, measured.tails));
                    Ok(())
                }
            };
        };
        let unit = entries.remove(&pivot).unwrap_or_default().pow(-1);
        let mut rule = (entries.scaled(&-&unit), Measured::default());
        rule.1.add_scaled(&measured, &unit);
        for (others, value) in self.fixed.values_mut() {
            if let Some(factor) = others.remove(&pivot) {
                others.add_scaled(&rule.0, &factor);
                value.add_scaled(&rule.1, &factor);
            }
        }
        self.fixed.insert(pivot, rule);
        Ok(())
    }
}

/// The entry whose coefficient has the lowest power of the regulator, with that power.
pub(crate) fn best_pivot(entries: &Combination<Entry>) -> Option<(i64, Entry)> {
    entries.iter().filter_map(|(entry, c)| Some((c.valuation(Var::EP)?, *entry))).min()
}

/// A difference of values, without the first orders that decimals in it cannot tell from 0.
fn certain(mut difference: Constant) -> Constant {
    let is_inexact = |constants: &Monomial| constants.factors().any(|(name, _)| is_around(name));
    for _ in 0..DECIMAL_ORDERS {
        let Some(order) = valuation(&difference, None) else { break };
        let first = difference.map(|c| form::lowest_coefficient(c, order));
        let bits = 4 * first.keys().flat_map(Monomial::factors).map(|it| it.0.len()).sum::<usize>();
        let ball = || decimal::enclosure(&first, bits as i64 + 64, &decimal::of_symbol);
        if !first.keys().any(is_inexact) || ball().is_some_and(|ball| !ball.may_be_zero()) {
            return difference;
        }
        difference.add_scaled(&first, &-form::regulator_power(order));
    }
    Constant::default()
}
