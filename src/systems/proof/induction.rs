//! What the proof for one block starts from: its equations, and the base of the induction.

use super::layers::{Layer, Layers, Order};
use super::poles::{exact_sequences, unbounded_blocks};
use super::sequences::Definition;
use crate::blocks::{Names, split};
use crate::series::Boundary;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::Undecided;
use sumflow_ore::form::Function;
use sumflow_sums::{Constant, Sequence};

/// A block's equations order by order, with the exact series until they take over.
#[derive(Serialize, Deserialize)]
pub struct Induction {
    /// What to call things in messages.
    pub names: Names,
    pub(super) start: i64,
    pub(super) layers: Vec<Layer>,
    /// The highest order to prove, for each of the block's unknowns.
    pub(super) depths: BTreeMap<Function, i64>,
    /// The highest order that the result gives.
    pub(super) wanted: BTreeMap<Function, i64>,
    /// The values that are not 0, below the index at which each layer takes over.
    pub(super) base: BTreeMap<Order, BTreeMap<i64, Constant>>,
    pub(super) known: BTreeMap<Order, Sequence>,
    /// If poles may grow: the solution, exact in the regulator, and an index past all resonances.
    pub(super) exact: Option<(BTreeMap<Function, Definition<Function>>, i64)>,
}

impl Induction {
    /// One for each block of [`split`].
    pub fn all(boundary: &Boundary) -> Result<Vec<Induction>, Undecided> {
        let blocks = split(boundary);
        if blocks.is_empty() {
            return Ok(Vec::new());
        }
        let layers = Layers::new(boundary)?;
        let (unbounded, depths) = (unbounded_blocks(boundary, &layers), &layers.depths);
        let ends = layers.blocks.iter().flat_map(|block| &block.layers).flat_map(|layer| {
            layer.members().iter().map(|(f, _)| (*f, (layer.recursion.regular_from, depths[f])))
        });
        let ends = BTreeMap::from_iter(ends);
        let (series, start) = (boundary.series(&ends)?, boundary.problem.start);

        let inductions = blocks.into_iter().zip(&layers.blocks).enumerate().map(
            |(position, ((block, _), layered))| {
                let (mut base, mut known) = (BTreeMap::<_, BTreeMap<_, _>>::new(), BTreeMap::new());
                for (&function, &(end, depth)) in
                    block.coupled.iter().filter_map(|f| ends.get_key_value(f))
                {
                    for order in
                        series.lowest_order(function, start..end).unwrap_or(i64::MAX)..=depth
                    {
                        let values = (start..end).map(|n| (n, series.value(function, n, order)));
                        base.insert(
                            (function, order),
                            values.filter(|(_, value)| !value.is_zero()).collect(),
                        );
                    }
                }
                for (&function, &depth) in
                    depths.iter().filter(|(f, _)| block.names.functions.contains_key(f))
                {
                    if let Function::Known(index) = function {
                        let orders = boundary.known_orders(index, depth).into_iter();
                        known.extend(orders.map(|(order, sequence)| ((function, order), sequence)));
                    }
                }
                let own = |(f, _): &(Function, i64)| block.coupled.contains(f);
                let exact =
                    || (exact_sequences(boundary, position).definitions, boundary.settled_from());
                Induction {
                    start,
                    layers: layered.layers.clone(),
                    depths: depths.clone().into_iter().filter(own).collect(),
                    wanted: boundary.wanted().filter(own).collect(),
                    base,
                    known,
                    exact: unbounded.contains(&position).then(exact),
                    names: block.names,
                }
            },
        );
        Ok(inductions.collect())
    }

    /// For each unknown: the highest order to prove, and the index at which its equations take over.
    pub fn extent(&self) -> impl Iterator<Item = (Function, i64, i64)> {
        self.layers.iter().flat_map(|layer| {
            layer.members().iter().map(|(f, _)| (*f, self.depths[f], layer.recursion.regular_from))
        })
    }
}
