//! Claims as text, and back to the normal form that a proof takes.

use super::Comparison;
use crate::Claim;
use std::collections::BTreeMap;
use sumflow_ore::form::Function;
use sumflow_stage::{Error, Result};
use sumflow_sums::Sequence;
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Coefficient, Implicit};

/// The claims, by unknown of the system and by order. An absent one claims 0.
pub(crate) type Claims = BTreeMap<(Function, i64), Claim>;

/// What a claim says. Below the index from which it holds, it says what the exact series does.
pub(crate) fn read_claim(
    boundary: &Boundary,
    function: Function,
    order: i64,
    claim: &Claim,
) -> Result<Coefficient> {
    let name = boundary.name(function);
    let comparison =
        Comparison { formula: "closed form", name: &name, order, reference: "exact series" };
    let read = |text: &str, from| comparison.read(&boundary.problem.symbols, text, from);
    Ok(match claim {
        Claim::Closed(text, from) => {
            let mut sequence = read(text, *from)?;
            let series =
                boundary.series(&[(function, (*from, order))].into()).map_err(Error::undecided)?;
            let first =
                (boundary.problem.start..*from).map(|n| (n, series.value(function, n, order)));
            sequence.values.extend(first.filter(|(_, value)| !value.is_zero()));
            Coefficient::Closed(sequence)
        }
        Claim::Open { obstruction, recurrence } => {
            let implicit = recurrence.as_ref().map(|(left, right, from)| {
                let Sequence { closed, from, .. } = read(right, *from)?;
                Ok(Implicit { left: left.clone(), right: closed, from, values: BTreeMap::new() })
            });
            Coefficient::Open(obstruction.clone(), implicit.transpose()?)
        }
    })
}
