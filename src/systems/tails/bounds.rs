//! Two bounds on the order up to which an input matters.
//!
//! What is seen in the first coefficients of a tail's solution is a lower one. The upper one holds
//! for all n: a layer's lowest level shows before it takes over, or else comes from what it reads.
//! That is a shortest path, and needs the poles to be bounded.

use crate::problem::known::lowest_order;
use crate::proof::{Layers, growth, unbounded_blocks, with_sources};
use crate::series::boundary::Tails;
use crate::series::expansion::{Series, expand};
use crate::series::head::Entry;
use crate::series::matching::{Symbol, Tail};
use crate::series::recursion::look_ahead;
use crate::series::{Boundary, Obstacle};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Laurent, Undecided};
use sumflow_ore::form::Function;

/// Longer series would only narrow the bounds, and solving does that too.
const LENGTH: i64 = 8;

/// The highest order of an input that reaches a wanted coefficient lies between these.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// This order does.
    pub seen: Option<i64>,
    /// No higher one does.
    pub possible: i64,
}

/// The lowest power of the regulator in each function, for each tail.
type Valuations = BTreeMap<Tail, BTreeMap<Function, i64>>;

fn lower(lowest: &mut BTreeMap<Function, i64>, function: Function, power: i64) -> bool {
    let is_lower = lowest.get(&function).is_none_or(|&known| power < known);
    if is_lower {
        lowest.insert(function, power);
    }
    is_lower
}

/// The index at which each function's layer takes over.
fn bases(layers: &Layers) -> BTreeMap<Function, i64> {
    let members = layers.blocks.iter().flat_map(|block| &block.layers).flat_map(|layer| {
        layer.members().iter().map(|member| (member.0, layer.recursion.regular_from))
    });
    members.collect()
}

/// The first coefficients of each tail's solution.
fn first_coefficients(
    boundary: &Boundary,
    tails: &Tails,
    bases: &BTreeMap<Function, i64>,
    shortfall: impl Fn(&Series<Symbol>, i64) -> i64,
) -> Result<Series<Symbol>, Undecided> {
    // The known functions' tails are exact as far as the bases read them, and 0 in what is only seen.
    let known = boundary.system.known.iter().enumerate();
    let mut read =
        BTreeMap::from_iter(known.map(|(i, known)| (Function::Known(i), known.from + 1)));
    read.extend(bases);
    look_ahead(&boundary.recursions, &mut read);
    let given = |entry: Entry| match (tails.head.get(&entry), entry.0) {
        (None, Function::Known(index)) if entry.1 < read[&entry.0] => {
            Some(boundary.known_tail(index, entry.1, tails.all).1)
        }
        (None, Function::Known(_)) => Some(Default::default()),
        (value, _) => value.cloned(),
    };
    let mut ends = boundary.settled();
    ends.iter_mut().for_each(|(function, end)| *end = (*end).max(read[function]));
    expand(&boundary.recursions, boundary.problem.start, ends, given, 3, shortfall)
}

/// The bounds for each tail that may reach a wanted coefficient.
pub(super) fn bounds(
    boundary: &Boundary,
    tails: &Tails,
    layers: &Layers,
) -> Result<BTreeMap<Tail, Bounds>, Undecided> {
    let bases = bases(layers);
    let all = |series: &Series<Symbol>| {
        let (seen, mut possible) = valuations(boundary, series, &bases);
        possible.values_mut().for_each(|lowest| spread(layers, lowest));
        let reach = |lowest: &BTreeMap<Function, i64>| {
            boundary.wanted().filter_map(|(f, wanted)| Some(wanted - lowest.get(&f)?)).max()
        };
        let bounds = possible.iter().filter_map(|(tail, lowest)| {
            Some((*tail, Bounds { seen: seen.get(tail).and_then(reach), possible: reach(lowest)? }))
        });
        BTreeMap::from_iter(bounds)
    };
    let shortfall = |series: &Series<Symbol>, length| {
        let is_open = |(tail, bounds): (&Tail, &Bounds)| bounds.is_open(*tail, tails.all);
        if length < LENGTH && all(series).iter().any(is_open) { LENGTH - length } else { 0 }
    };
    let series = first_coefficients(boundary, tails, &bases, shortfall)?;
    let mut bounds = all(&series);

    for position in unbounded_blocks(boundary, layers) {
        let values =
            with_sources(boundary, position).into_iter().flat_map(|function| series.of(function));
        let entering =
            BTreeSet::from_iter(values.flat_map(|columns| columns.keys()).map(|(tail, _)| tail));
        if entering.iter().any(|tail| tail.precision.is_some()) {
            return Err(growth(
                &boundary.name(boundary.recursions[position].unknowns[0]),
                &boundary.problem.symbols.regulator,
            ));
        }
        bounds.retain(|tail, _| !entering.contains(tail));
    }
    Ok(bounds)
}

impl Boundary {
    /// For each unknown that a tail may reach, the first power of the regulator at which it may.
    pub fn precisions(&self) -> Result<BTreeMap<Function, i64>, Obstacle> {
        let (boundary, tails) = Self::matched(self.problem.clone(), false, None)?;
        let (layers, mut precisions) = (boundary.bounded_layers()?, BTreeMap::new());
        let bases = bases(&layers);
        let series = first_coefficients(&boundary, &tails, &bases, |_, length| LENGTH - length)?;
        for (tail, mut lowest) in valuations(&boundary, &series, &bases).1 {
            spread(&layers, &mut lowest);
            for (&function, power) in lowest.range(Function::Unknown(0)..) {
                if let Some(given) = tail.precision {
                    lower(&mut precisions, function, given + power);
                }
            }
        }
        Ok(precisions)
    }

    /// For each function that is not 0, a power of the regulator below which it vanishes at all n.
    pub(crate) fn lowest_orders(&self) -> Result<BTreeMap<Function, i64>, Undecided> {
        let mut all = self.clone();
        all.problem.unknowns.iter_mut().for_each(|unknown| unknown.order = Some(0));
        let (layers, mut lowest) = (all.bounded_layers()?, BTreeMap::new());
        let bases = bases(&layers);
        let series = all.series(&bases.iter().map(|(&f, &end)| (f, (end, 0))).collect())?;
        for (&function, &end) in &bases {
            let first = series.of(function).iter().take((end - self.problem.start) as usize);
            let powers = first.flat_map(|columns| columns.values().filter_map(Laurent::lowest));
            lowest.extend(powers.min().map(|power| (function, power)));
        }
        for index in 0..self.system.known.len() {
            let power = lowest_order(&self.known_sequence(index));
            lowest.extend(power.map(|power| (Function::Known(index), power)));
        }
        spread(&layers, &mut lowest);
        Ok(lowest)
    }

    fn bounded_layers(&self) -> Result<Layers, Undecided> {
        let layers = Layers::new(self)?;
        match unbounded_blocks(self, &layers).first() {
            Some(&position) => {
                let name = self.name(self.recursions[position].unknowns[0]);
                Err(growth(&name, &self.problem.symbols.regulator))
            }
            None => Ok(layers),
        }
    }
}

impl Bounds {
    /// Whether the gap between them matters. With `all`, the order itself is asked for.
    pub(super) fn is_open(self, tail: Tail, all: bool) -> bool {
        self.seen < Some(self.possible) && (all || tail.precision <= Some(self.possible))
    }
}

/// The powers that are seen anywhere, and those that may occur in the bases and the known functions.
fn valuations(
    boundary: &Boundary,
    series: &Series<Symbol>,
    bases: &BTreeMap<Function, i64>,
) -> (Valuations, Valuations) {
    let (mut seen, mut possible) = (Valuations::new(), Valuations::new());
    let known = (0..boundary.system.known.len()).map(|index| (Function::Known(index), i64::MAX));
    for (function, end) in bases.clone().into_iter().chain(known) {
        for (n, columns) in (boundary.problem.start..).zip(series.of(function)) {
            for (&(tail, _), value) in columns {
                let Some(lowest) = value.lowest() else { continue };
                if !value.looks_zero() {
                    lower(seen.entry(tail).or_default(), function, lowest);
                }
                if n < end {
                    lower(possible.entry(tail).or_default(), function, lowest);
                }
            }
        }
    }
    // A tie can move all of a general coefficient's first tails to other inputs, but not its later ones.
    for (index, known) in boundary.system.known.iter().enumerate() {
        for (tail, _) in boundary
            .known_tail(index, known.from, true)
            .1
            .keys()
            .filter(|(tail, _)| tail.precision.is_some())
        {
            lower(possible.entry(*tail).or_default(), Function::Known(index), 0);
        }
    }
    (seen, possible)
}

/// Lowers the powers to bounds for all n. A circle of layers leads to a higher level, so this ends.
fn spread(layers: &Layers, lowest: &mut BTreeMap<Function, i64>) {
    for block in &layers.blocks {
        let mut is_lower = true;
        while std::mem::take(&mut is_lower) {
            for layer in &block.layers {
                let orders = layer.members().iter().chain(layer.sources());
                let Some(level) =
                    orders.filter_map(|(f, offset)| Some(lowest.get(f)? - offset)).min()
                else {
                    continue;
                };
                for &(member, offset) in layer.members() {
                    is_lower |= lower(lowest, member, level + offset);
                }
            }
        }
    }
}
