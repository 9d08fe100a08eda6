//! The values that each recurrence starts from, taken from the exact series.

use super::depths::depths;
use crate::series::{Boundary, Series};
use crate::uncoupling::{Recurrences, Step};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::{Undecided, Var};
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::reach::check_reach;
use sumflow_sums::{Constant, Sequence};

type ByOrder<T> = BTreeMap<i64, T>;

/// What one block needs from the exact series and the known functions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// The highest order to solve for. A function that is absent is not needed.
    pub depths: BTreeMap<Function, i64>,
    /// The highest order that the result gives. The blocks above may read further.
    pub wanted: BTreeMap<Function, i64>,
    /// The first values that are not 0, by order and index.
    pub first: BTreeMap<Function, ByOrder<BTreeMap<i64, Constant>>>,
    /// The known functions that the block reads, by order.
    pub known: BTreeMap<Function, ByOrder<Sequence>>,
}

/// The values for each block. The blocks come lowest first.
pub fn initial_values(
    boundary: &Boundary,
    blocks: &[&Recurrences],
) -> Result<Vec<Values>, Undecided> {
    let depths = depths(boundary, blocks)?;

    let mut wanted = BTreeMap::new();
    for (block, depths) in blocks.iter().zip(&depths) {
        for (_, meaning, end, depth) in given(block, depths) {
            check_reach(block.start, end)?;
            for (&(unknown, shift), coefficient) in meaning.iter() {
                let need = (end + shift, depth - coefficient.valuation(Var::EP).unwrap_or(0));
                let slot: &mut (i64, i64) = wanted.entry(unknown).or_insert(need);
                *slot = (slot.0.max(need.0), slot.1.max(need.1));
            }
        }
    }
    let series = boundary.series(&wanted)?;
    let values = blocks.iter().zip(depths).map(|(block, mut depths)| {
        let first = given(block, &depths).map(|(step, meaning, end, depth)| {
            (step.target, evaluate(&series, &meaning, first_index(block, step.target)..end, depth))
        });
        let first = first.collect();
        let known = depths.iter().filter_map(|(&function, &depth)| match function {
            Function::Known(index) => Some((function, boundary.known_orders(index, depth))),
            _ => None,
        });
        let known = known.collect();
        depths.retain(|function, _| block.steps.iter().any(|step| step.target == *function));
        let wanted =
            boundary.wanted().filter(|(unknown, _)| depths.contains_key(unknown)).collect();
        Values { depths, wanted, first, known }
    });
    Ok(values.collect())
}

/// A function in terms of the unknowns.
fn meaning(block: &Recurrences, function: Function) -> Form {
    block.definitions.get(&function).cloned().unwrap_or_else(|| form::term(function, 0))
}

/// The lowest index at which an unknown or a defined function can differ from 0.
pub(super) fn first_index(block: &Recurrences, function: Function) -> i64 {
    block.start - form::powers(&meaning(block, function), |_| true).map_or(0, |range| range.1)
}

/// Each step that needs values, with its target's meaning, the end of the values, and its depth.
fn given<'a>(
    block: &'a Recurrences,
    depths: &'a BTreeMap<Function, i64>,
) -> impl Iterator<Item = (&'a Step, Form, i64, i64)> {
    block.steps.iter().filter_map(|step| {
        let end = step.given_below.filter(|&end| end > first_index(block, step.target))?;
        Some((step, meaning(block, step.target), end, *depths.get(&step.target)?))
    })
}

fn evaluate(
    series: &Series,
    meaning: &Form,
    indices: std::ops::Range<i64>,
    depth: i64,
) -> ByOrder<BTreeMap<i64, Constant>> {
    let mut values = ByOrder::<BTreeMap<i64, Constant>>::new();
    for (&(unknown, shift), coefficient) in meaning.iter() {
        for (power, factor) in form::orders(coefficient, i64::MAX) {
            for n in indices.clone() {
                let factor =
                    factor.at(Var::N, n).expect("a definition has polynomial coefficients");
                let lowest = series.lowest_order(unknown, n + shift..n + shift + 1);
                for order in lowest.into_iter().flat_map(|lowest| lowest..=depth - power) {
                    let slot = values.entry(order + power).or_default().entry(n).or_default();
                    slot.add_scaled(&series.value(unknown, n + shift, order), &factor);
                }
            }
        }
    }
    values.values_mut().for_each(|values| values.retain(|_, value| !value.is_zero()));
    values.retain(|_, values| !values.is_empty());
    values
}
