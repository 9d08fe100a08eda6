//! All blocks in one go, for callers that need a solution on the side.

use super::{Solution, initial_values, solve};
use crate::blocks::{MAX_WORDS, Regulator, name_right_sides, split};
use crate::series::Boundary;
use crate::triangular::triangularize;
use crate::uncoupling::{Recurrences, filter_aliens, recurrences, reduce_gcd, uncouple};
use sumflow_algebra::Undecided;

/// Solves the recurrences of each block, lowest block first.
pub fn solve_blocks(boundary: &Boundary, blocks: &[&Recurrences]) -> Result<Solution, Undecided> {
    let mut solution = Solution::new();
    for (block, values) in blocks.iter().zip(initial_values(boundary, blocks)?) {
        let read = block.steps.iter().flat_map(|step| step.right.keys());
        let read = std::collections::BTreeSet::from_iter(read.map(|key| key.0));
        let below = read.iter().filter_map(|f| Some((*f, solution.get(f)?.clone())));
        solution.extend(solve(block, &values, vec![below.collect()]).map_err(Undecided)?);
    }
    Ok(solution)
}

/// Uncouples by Tactic 2, and solves.
pub fn solve_system(boundary: &Boundary) -> Result<Solution, Undecided> {
    let uncoupled = split(boundary).into_iter().map(|(block, _)| {
        let block = name_right_sides(block, Regulator::Expand, MAX_WORDS);
        let block = uncouple(triangularize(block, MAX_WORDS), MAX_WORDS);
        recurrences(filter_aliens(reduce_gcd(block))).map_err(Undecided)
    });
    let blocks = uncoupled.collect::<Result<Vec<_>, _>>()?;
    solve_blocks(boundary, &Vec::from_iter(&blocks))
}
