//! Block triangular form: match each unknown with an equation, then take the strongly connected
//! components (Dulmage and Mendelsohn).

use pathfinding::prelude::{Matrix, kuhn_munkres_min};
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;

/// A row for each column at the least total cost, if the entries that exist allow any.
pub(crate) fn assign(
    size: usize,
    cost: impl Fn(usize, usize) -> Option<i64>,
) -> Option<Vec<usize>> {
    const ABSENT: i64 = 1 << 32;
    let costs = Matrix::from_fn(size, size, |(column, row)| cost(row, column).unwrap_or(ABSENT));
    let (total, rows) = kuhn_munkres_min(&costs);
    (total < ABSENT / 2).then_some(rows)
}

/// The components of the graph in which node i needs `needs[i]`: each sorted, those needed first.
pub(crate) fn components(needs: &[BTreeSet<usize>]) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = needs.iter().map(|_| graph.add_node(())).collect();
    for (node, needed) in nodes.iter().zip(needs) {
        graph.extend_with_edges(needed.iter().map(|&other| (*node, nodes[other])));
    }
    let sorted = |component: Vec<NodeIndex>| {
        component.into_iter().map(NodeIndex::index).collect::<BTreeSet<_>>().into_iter().collect()
    };
    petgraph::algo::tarjan_scc(&graph).into_iter().map(sorted).collect()
}
