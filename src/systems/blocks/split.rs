//! Splits a system into its irreducible blocks.

use super::{Block, Names};
use crate::series::{Boundary, Verdict};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_ore::form::{Function, Row};

impl Boundary {
    /// What to call the unknowns of the whole system.
    pub fn names(&self) -> Names {
        let functions =
            (0..self.system.rows.len()).map(Function::Unknown).map(|f| (f, self.name(f)));
        Names { symbols: self.problem.symbols.clone(), functions: functions.collect() }
    }
}

/// The irreducible blocks, lowest first, each with the positions of the blocks that it reads.
/// There are none unless the values fix a solution.
pub fn split(boundary: &Boundary) -> Vec<(Block, BTreeSet<usize>)> {
    let (problem, system) = (&boundary.problem, &boundary.system);
    if boundary.verdict != Verdict::Determined {
        return Vec::new();
    }
    let name = |function| (function, boundary.name(function));
    let positions = system.blocks.iter().enumerate();
    let home: BTreeMap<_, _> = positions
        .clone()
        .flat_map(|(b, block)| block.iter().map(move |&i| (Function::Unknown(i), b)))
        .collect();
    let blocks = positions.map(|(position, unknowns)| {
        let rows: Vec<Row> = unknowns.iter().map(|&i| system.rows[i].clone()).collect();
        let functions = || rows.iter().flat_map(|row| row.form.keys()).map(|key| key.0);
        let below =
            functions().filter_map(|f| home.get(&f).copied()).filter(|&b| b != position).collect();
        let names =
            Names { symbols: problem.symbols.clone(), functions: functions().map(name).collect() };
        let coupled = unknowns.iter().map(|&i| Function::Unknown(i)).collect();
        let (derivation, start) = (problem.derivation, problem.start);
        (Block { names, derivation, start, coupled, rows, ..Block::default() }, below)
    });
    blocks.collect()
}
