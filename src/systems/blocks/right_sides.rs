//! Writes a block as P I = b, with a symbol for each right side b.
//!
//! With [`Regulator::Expand`], P keeps only the lowest order in the regulator, and the higher
//! orders join b. Uncoupling then works over K(x) and brings in no poles in the regulator, each
//! of which would cost a weight in the sums.
//!
//! The lowest order must be a regular system. Rescaling unknowns by powers of the regulator,
//! as an optimal assignment dictates, nearly always does that. Otherwise a combination of rows
//! has no lowest order, and replaces one of them (Murota's combinatorial relaxation, 1995).

use super::singular::eliminate;
use super::{Block, Equation, first_order};
use crate::structure;
use serde::{Deserialize, Serialize};
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{self, Form, Function, Row};

/// What the uncoupling sees of the regulator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Regulator {
    /// Only the lowest order.
    #[default]
    Expand,
    /// All of it, as in the paper.
    Keep,
}

/// Gives each row a symbol for its right side. Rows past `limit` words cut the block off.
pub fn name_right_sides(mut block: Block, regulator: Regulator, limit: usize) -> Block {
    let operators = match regulator {
        Regulator::Keep => block.rows.iter().map(|row| own_part(&block, row)).collect(),
        Regulator::Expand => {
            block = regular_at_lowest_order(block, limit);
            lowest_orders(&block)
        }
    };
    with_symbols(block, operators).0
}

/// Replaces rows by combinations of them until their lowest orders are independent.
pub(crate) fn regular_at_lowest_order(mut block: Block, limit: usize) -> Block {
    while block.coupled.len() > 1 {
        let (named, sides) = with_symbols(block.clone(), lowest_orders(&block));
        let Err(relation) = eliminate(first_order(named), false, limit) else { break };

        let relation = relation.primitive();
        let width = |side: &Function| {
            form::powers(&relation, |f| f == *side).map(|(low, high)| (high - low, high))
        };
        let replaced = (0..sides.len()).filter_map(|i| Some((width(&sides[i])?, i))).min();
        let mut row = Row::from(relation.clone());
        for (side, old) in sides.iter().zip(&block.rows) {
            let lowest = form::powers(&relation, |f| f == *side).map(|range| range.0);
            row.holds_from =
                row.holds_from.max(old.holds_from.zip(lowest).map(|(from, k)| from - k));
            row.form = form::substitute(&row.form, *side, &old.form, block.derivation);
        }
        match replaced.filter(|_| !own_part(&block, &row).is_zero()) {
            Some((_, position)) => block.rows[position] = row,
            None => return block.give_up("the equations are not independent".into()),
        }
        if let Some(reason) = Block::too_large(block.rows.iter().map(|row| &row.form), limit) {
            return block.give_up(reason);
        }
    }
    block
}

fn own_part(block: &Block, row: &Row) -> Form {
    form::select(&row.form, |f| block.coupled.contains(&f))
}

/// The best power of the regulator to take out of each unknown, and each row's lowest power then.
pub(crate) fn scales(block: &Block) -> (Vec<i64>, Vec<i64>) {
    let size = block.coupled.len();
    let valuations: Vec<Vec<_>> = (block.rows.iter())
        .map(|row| {
            let valuation =
                |&unknown| form::regulator_valuation(&form::select(&row.form, |f| f == unknown));
            block.coupled.iter().map(valuation).collect()
        })
        .collect();
    // Shortest paths give scales for which the assigned entries are lowest in their rows.
    let mut scales = vec![0; size];
    let assigned =
        structure::assign(size, |row, column| valuations[row][column]).unwrap_or_default();
    for _ in 0..size {
        for (column, &row) in assigned.iter().enumerate() {
            let lowest = (0..size).filter_map(|j| Some(valuations[row][j]? + scales[j])).min();
            scales[column] = lowest.unwrap_or(0) - valuations[row][column].unwrap_or(0);
        }
    }
    let lowest = |row: &Vec<Option<i64>>| {
        (0..size).filter_map(|j| Some(row[j]? + scales[j])).min().unwrap_or(0)
    };
    let lowest = valuations.iter().map(lowest).collect();
    (scales, lowest)
}

/// Each row's lowest order, after the best rescaling of the unknowns.
fn lowest_orders(block: &Block) -> Vec<Form> {
    let (scales, lowest) = scales(block);
    let lowest_order = |(row, lowest): (&Row, i64)| {
        let terms = row.form.iter().filter_map(|(key, coefficient)| {
            let power = lowest - scales[block.coupled.iter().position(|f| *f == key.0)?];
            (coefficient.valuation(Var::EP) == Some(power)).then(|| {
                (*key, form::lowest_coefficient(coefficient, power) * form::regulator_power(power))
            })
        });
        terms.collect()
    };
    block.rows.iter().zip(lowest).map(lowest_order).collect()
}

/// Splits each row into P I = b, which defines b and so holds at every index, and b = the rest.
fn with_symbols(mut block: Block, operators: Vec<Form>) -> (Block, Vec<Function>) {
    let mut sides = Vec::new();
    for (mut row, operator) in std::mem::take(&mut block.rows).into_iter().zip(operators) {
        let side = block.auxiliary();
        let mut left = operator.clone();
        left.add_term((side, 0), (-1).into());
        row.form.add_scaled(&left, &Fraction::from(-1));
        if row.holds_from.is_some() {
            block.definitions.insert(side, operator);
        }
        block.rows.push(left.into());
        block.equations.push(Equation { target: side, row, order_before_gcd: None });
        sides.push(side);
    }
    (block, sides)
}
