//! Whether the poles in the regulator are bounded in n. If not, no expansion holds for all n.
//!
//! They are bounded for all solutions if no block's Newton polygon lets them grow, perhaps after
//! apparent singularities are removed. Otherwise this one solution may still avoid the growth,
//! which only an identity that is exact in the regulator can show.

use super::apparent::are_apparent;
use super::layers::Layers;
use super::sequences::Sequences;
use crate::series::Boundary;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Undecided;
use sumflow_ore::form::Function;

/// The positions of the blocks in which some solution may have growing poles.
pub(crate) fn unbounded_blocks(boundary: &Boundary, layers: &Layers) -> BTreeSet<usize> {
    let growing = (0..layers.blocks.len()).filter(|&position| layers.blocks[position].grows);
    growing.filter(|&position| !are_apparent(boundary, &with_sources(boundary, position))).collect()
}

/// The unknowns of a block, and all functions that it depends on.
pub(crate) fn with_sources(boundary: &Boundary, position: usize) -> BTreeSet<Function> {
    let mut functions = BTreeSet::from_iter(boundary.recursions[position].unknowns.iter().copied());
    for block in boundary.recursions[..=position].iter().rev() {
        if functions.contains(&block.unknowns[0]) {
            functions
                .extend(block.original.iter().flat_map(|row| row.form.keys()).map(|key| key.0));
        }
    }
    functions
}

/// Why nothing is said about a function.
pub(crate) fn growth(name: &str, regulator: &str) -> Undecided {
    Undecided(format!(
        "the equations let the poles of {name}[n] in {regulator} grow with n, and then no expansion holds for all n"
    ))
}

/// The solution in all blocks up to this one, exact in the regulator.
pub(crate) fn exact_sequences(boundary: &Boundary, position: usize) -> Sequences<Function> {
    let mut sequences = Sequences::new(BTreeMap::new());
    let head = |function| boundary.head.range((function, i64::MIN)..=(function, i64::MAX));
    for index in 0..boundary.system.known.len() {
        sequences.close(Function::Known(index), boundary.known_sequence(index));
    }
    for block in &boundary.recursions[..=position] {
        let read = block.rows.iter().flat_map(|row| row.keys()).map(|key| key.0);
        let is_driven =
            read.into_iter().any(|function| sequences.definitions.contains_key(&function));
        if is_driven
            || block.unknowns.iter().flat_map(|&f| head(f)).any(|(_, value)| !value.is_zero())
        {
            let first = |f| head(f).map(|(&(_, n), value)| (n, value.clone())).collect();
            sequences.open(
                block.solved().map(|(f, rule)| (f, rule, first(f))).collect(),
                block.regular_from,
            );
        }
    }
    sequences
}
