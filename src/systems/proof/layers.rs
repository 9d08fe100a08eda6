//! The original equations, order by order in the regulator.
//!
//! After rescaling, a block's rows read P I + O(ep) I + lower blocks = 0 with P regular and free of
//! the regulator. Each irreducible block of P is a layer. At any level, that is at any power of the
//! regulator in its rows, a layer fixes one order of each of its members from lower levels, from
//! earlier layers and from lower blocks, given the values below its last singular index.

use crate::blocks::{Block, MAX_WORDS, regular_at_lowest_order, scales};
use crate::series::Boundary;
use crate::series::recursion::{Recursion, in_index};
use crate::structure;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Undecided;
use sumflow_ore::form::{self, Form, Function, Row};

/// A function, and a power of the regulator in it.
pub(crate) type Order = (Function, i64);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layer {
    /// What each auxiliary function of the recursion stands for at level 0. The members come first.
    orders: Vec<Order>,
    pub(crate) recursion: Recursion,
}

impl Layer {
    /// What a function of the recursion stands for at a level.
    pub(crate) fn order(&self, function: Function, level: i64) -> Order {
        let (function, offset) = self.orders[function.position()];
        (function, offset + level)
    }

    /// What it fixes at level 0.
    pub(crate) fn members(&self) -> &[Order] {
        &self.orders[..self.recursion.unknowns.len()]
    }

    /// What it reads at level 0.
    pub(crate) fn sources(&self) -> &[Order] {
        &self.orders[self.recursion.unknowns.len()..]
    }

    /// The highest level that these depths ask for.
    pub(crate) fn top_level(&self, depths: &BTreeMap<Function, i64>) -> Option<i64> {
        self.members().iter().filter_map(|(f, offset)| Some(depths.get(f)? - offset)).max()
    }
}

/// One irreducible block.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Layered {
    /// Those that others read at the same level come first.
    pub(crate) layers: Vec<Layer>,
    /// Whether its recurrences have a solution whose poles in the regulator grow with n.
    pub(crate) grows: bool,
}

/// The blocks that the wanted orders depend on.
pub(crate) struct Layers {
    /// Lowest first. A block that nothing needs has no layers.
    pub(crate) blocks: Vec<Layered>,
    /// The highest order of each function, known or not, that the wanted orders read.
    pub(crate) depths: BTreeMap<Function, i64>,
}

impl Layers {
    pub(crate) fn new(boundary: &Boundary) -> Result<Layers, Undecided> {
        let (mut blocks, mut depths) = (Vec::new(), BTreeMap::from_iter(boundary.wanted()));
        for unknowns in boundary.system.blocks.iter().rev() {
            let block = original(boundary, unknowns.iter().copied());
            let is_needed = block.coupled.iter().any(|f| depths.contains_key(f));
            let block = if is_needed { Layered::new(block)? } else { Layered::default() };
            // A circle of layers leads to a lower level, so this ends.
            while block.layers.iter().rev().filter(|layer| deepen(layer, &mut depths)).count() > 0 {
            }
            blocks.push(block);
        }
        blocks.reverse();
        Ok(Layers { blocks, depths })
    }
}

/// The rows for some unknowns, as the problem has them.
pub(super) fn original(boundary: &Boundary, unknowns: impl Iterator<Item = usize>) -> Block {
    let (coupled, rows) =
        unknowns.map(|i| (Function::Unknown(i), boundary.system.rows[i].clone())).unzip();
    let (derivation, start) = (boundary.problem.derivation, boundary.problem.start);
    Block { derivation, start, coupled, rows, ..Block::default() }
}

/// Asks for all that a layer reads, and says whether that is new.
fn deepen(layer: &Layer, depths: &mut BTreeMap<Function, i64>) -> bool {
    let (Some(level), mut is_new) = (layer.top_level(depths), false) else { return false };
    for &(function, offset) in &layer.orders {
        if depths.get(&function) < Some(&(level + offset)) {
            depths.insert(function, level + offset);
            is_new = true;
        }
    }
    is_new
}

impl Layered {
    /// Takes rows with polynomial coefficients.
    pub(super) fn new(block: Block) -> Result<Layered, Undecided> {
        let block = regular_at_lowest_order(block, MAX_WORDS);
        let singular = || {
            let reason = block.cut_off.as_deref().unwrap_or("its lowest order is singular");
            Undecided(format!("a block cannot be expanded in the regulator: {reason}"))
        };
        let (scales, lowest) = scales(&block);
        let members: Vec<Order> = block.coupled.iter().copied().zip(scales).collect();
        let rows: Vec<_> = block.rows.iter().map(|row| in_index(row, block.derivation)).collect();
        let split: Vec<_> =
            rows.iter().zip(lowest).map(|(row, lowest)| by_order(&row.form, lowest)).collect();
        let held = |terms: &Terms| {
            terms
                .keys()
                .filter_map(|(order, _)| members.iter().position(|it| it == order))
                .collect()
        };
        let held: Vec<BTreeSet<usize>> = split.iter().map(held).collect();
        let assigned = structure::assign(members.len(), |row, column| {
            held[row].contains(&column).then_some(0)
        });
        let assigned = assigned.filter(|_| block.cut_off.is_none()).ok_or_else(singular)?;

        let mut layers = Vec::new();
        for own in
            structure::components(&Vec::from_iter(assigned.iter().map(|&row| held[row].clone())))
        {
            let mut orders: Vec<_> = own.iter().map(|&column| members[column]).collect();
            let mut number = |order: Order| {
                Function::Auxiliary(orders.iter().position(|it| *it == order).unwrap_or_else(
                    || {
                        orders.push(order);
                        orders.len() - 1
                    },
                ))
            };
            let given = own.iter().map(|&column| {
                let terms = split[assigned[column]].iter();
                let form = terms.map(|(&(order, shift), c)| ((number(order), shift), c.clone()));
                Row { form: form.collect(), ..rows[assigned[column]] }
            });
            let unknowns = (0..own.len()).map(Function::Auxiliary).collect();
            let recursion = Recursion::of(unknowns, given.collect(), block.start)?;
            layers.push(Layer { orders, recursion: recursion.ok_or_else(singular)? });
        }

        // The Newton polygon of the determinant has a slope on which poles grow exactly if its
        // highest shift is lost at the lowest order. The rows' own highest shifts bound that shift.
        let top = layers.iter().map(|layer| layer.recursion.top).sum();
        let highest =
            rows.iter().filter_map(|row| form::powers(&row.form, |f| block.coupled.contains(&f)));
        let grows = highest.map(|range| range.1).sum::<i64>() > top
            && Recursion::of(block.coupled.clone(), rows, block.start)?.ok_or_else(singular)?.top
                > top;
        Ok(Layered { layers, grows })
    }
}

type Terms = sumflow_algebra::linear::Combination<(Order, i64)>;

/// The coefficient of ep^`power` in a row.
fn by_order(row: &Form, power: i64) -> Terms {
    let terms = row.iter().flat_map(|(&(function, shift), coefficient)| {
        let orders = form::orders(coefficient, i64::MAX).into_iter();
        orders.map(move |(own, factor)| (((function, power - own), shift), factor))
    });
    terms.collect()
}
