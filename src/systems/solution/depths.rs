//! To which order in the regulator each function must be solved, for the wanted orders and their proof.

use crate::proof::Layers;
use crate::series::Boundary;
use crate::uncoupling::Recurrences;
use std::collections::BTreeMap;
use sumflow_algebra::{Undecided, Var};
use sumflow_ore::form::Function;

/// Deeper expansions mean that the equations feed on their own higher orders.
const MAX_ORDER: i64 = 500;

/// The depths in each block. The blocks come lowest first.
pub(super) fn depths(
    boundary: &Boundary,
    blocks: &[&Recurrences],
) -> Result<Vec<BTreeMap<Function, i64>>, Undecided> {
    let mut demands = Layers::new(boundary)?.depths;
    let mut depths = Vec::new();
    for block in blocks.iter().rev() {
        depths.push(depths_in(block, &demands)?);
        let shared =
            depths[depths.len() - 1].iter().filter(|(f, _)| !matches!(f, Function::Auxiliary(_)));
        for (&function, &depth) in shared {
            raise(&mut demands, function, depth);
        }
    }
    depths.reverse();
    Ok(depths)
}

fn raise(depths: &mut BTreeMap<Function, i64>, function: Function, depth: i64) -> bool {
    let is_deeper = depths.get(&function).is_none_or(|&known| known < depth);
    if is_deeper {
        depths.insert(function, depth);
    }
    is_deeper
}

/// Follows the demands on a block's unknowns to everything that they read.
fn depths_in(
    block: &Recurrences,
    demands: &BTreeMap<Function, i64>,
) -> Result<BTreeMap<Function, i64>, Undecided> {
    if let Some(reason) = &block.cut_off {
        return Err(Undecided(format!("a block could not be uncoupled: {reason}")));
    }
    let mut depths: BTreeMap<_, _> =
        block.steps.iter().filter_map(|s| Some((s.target, *demands.get(&s.target)?))).collect();
    let limit = depths.values().max().unwrap_or(&0) + MAX_ORDER;
    let mut pending: Vec<_> = depths.keys().copied().collect();
    while let Some(target) = pending.pop() {
        let terms = block
            .steps
            .iter()
            .filter(|step| step.target == target)
            .flat_map(|step| step.right.iter());
        for (&(source, _), coefficient) in terms {
            let depth = depths[&target] - coefficient.valuation(Var::EP).unwrap_or(0);
            if depth > limit {
                return Err(Undecided(format!(
                    "a block needs more than {MAX_ORDER} further orders in the regulator"
                )));
            }
            pending.extend(raise(&mut depths, source, depth).then_some(source));
        }
    }
    Ok(depths)
}
