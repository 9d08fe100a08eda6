//! A system expanded in the regulator: one larger triangular system, with polynomial coefficients.

use super::Connection;
use crate::structure;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::form;

/// One order of one state: `denominator` times its derivative is the sum of the `terms`.
pub struct Node {
    /// The state.
    pub state: usize,
    /// The power of the regulator.
    pub order: i64,
    /// A position among the polynomials.
    pub denominator: usize,
    /// The positions of a polynomial and of a node.
    pub terms: Vec<(usize, usize)>,
}

/// The equations of all orders. Those of one state share their polynomials.
pub struct Large {
    /// Each with the position of the denominator that it stands over.
    pub polynomials: Vec<(Poly, usize)>,
    /// By state, and then by order.
    pub nodes: Vec<Node>,
    /// The nodes that depend on each other, lowest first.
    pub components: Vec<Vec<usize>>,
}

impl Large {
    /// Takes each state from its lowest order, below which it must be 0, to its
    /// [depth](Connection::depths).
    pub fn new(connection: &Connection, lowest: &[Option<i64>], depths: &[Option<i64>]) -> Large {
        let orders =
            |state: usize| lowest[state].zip(depths[state]).filter(|(low, high)| low <= high);
        let keys = (0..connection.0.len()).flat_map(|state| {
            orders(state)
                .into_iter()
                .flat_map(move |(low, high)| (low..=high).map(move |k| (state, k)))
        });
        let positions = BTreeMap::from_iter(keys.zip(0..));
        let (mut polynomials, mut nodes) = (Vec::new(), Vec::new());
        for (state, row) in connection.0.iter().enumerate() {
            let Some((low, high)) = orders(state) else { continue };
            let mut entries = Vec::new();
            for (&column, entry) in row.iter() {
                let expanded = orders(column).map(|(own, _)| form::orders(entry, high - own));
                entries.extend(expanded.into_iter().flatten().map(|(power, c)| (column, power, c)));
            }
            let common = Fraction::content(entries.iter().map(|entry| &entry.2)).denominator();
            let denominator = polynomials.len();
            let numerators = entries.iter().map(|entry| &entry.2 * &common);
            polynomials.extend(
                [common.clone()]
                    .into_iter()
                    .chain(numerators)
                    .map(|it| (it.to_poly(Var::X).expect("denominators are cleared"), denominator)),
            );
            nodes.extend((low..=high).map(|order| {
                let terms =
                    (denominator + 1..).zip(&entries).filter_map(|(own, (column, power, _))| {
                        Some((own, *positions.get(&(*column, order - power))?))
                    });
                Node { state, order, denominator, terms: terms.collect() }
            }));
        }
        let read = nodes.iter().map(|node: &Node| node.terms.iter().map(|term| term.1).collect());
        let components = structure::components(&Vec::from_iter(read));
        Large { polynomials, nodes, components }
    }
}
