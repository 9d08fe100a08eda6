//! Draws the block structure of the matrix, in SVG.

use super::escape;
use std::collections::BTreeMap;
use sumflow_systems::problem::BlockSummary;

/// Larger matrices are drawn without names.
const LABELLED: usize = 60;

/// The entries of the matrix that are not 0, with the blocks along the diagonal.
pub(super) fn matrix(blocks: &[BlockSummary]) -> String {
    let names = Vec::from_iter(blocks.iter().flat_map(|block| &block.unknowns));
    let positions: BTreeMap<_, usize> = names.iter().copied().zip(0..).collect();
    let (size, mut shapes, mut first) = (names.len(), String::new(), 0);
    for block in blocks {
        let count = block.unknowns.len();
        shapes += &format!(
            "<rect class=\"block\" x=\"{first}\" y=\"{first}\" width=\"{count}\" height=\"{count}\"/>\n"
        );
        for (row, held) in (first..).zip(&block.couplings) {
            for &column in held.iter().filter_map(|name| positions.get(name)) {
                let class =
                    if (first..first + count).contains(&column) { "inner" } else { "outer" };
                shapes += &format!(
                    "<rect class=\"{class}\" x=\"{column}.15\" y=\"{row}.15\" width=\".7\" height=\".7\"/>\n"
                );
            }
        }
        first += count;
    }
    let labelled = names.iter().enumerate().filter(|_| size <= LABELLED);
    let margin = labelled.clone().map(|(_, name)| name.len().min(20) / 3 + 1).max().unwrap_or(0);
    for (row, name) in labelled {
        shapes += &format!("<text x=\"-.2\" y=\"{row}.68\">{}</text>\n", escape(name));
    }
    let width = size + margin;
    format!(
        "<svg id=\"matrix\" role=\"img\" aria-label=\"The block structure of the matrix\" \
         viewBox=\"-{margin} 0 {width} {size}\" width=\"{}\">\n\
         <rect class=\"frame\" width=\"{size}\" height=\"{size}\"/>\n{shapes}</svg>\n",
        (28 * width).min(560),
    )
}
