//! Closes the gap between the bounds, and says which inputs are missing or too short.

use super::bounds::{Bounds, bounds};
use super::symbols::{cancels, excess};
use crate::problem::{Known, Need, Problem};
use crate::proof::Layers;
use crate::series::boundary::{MISSING, Tails};
use crate::series::matching::Tail;
use crate::series::{Boundary, Obstacle, Verdict};
use std::collections::BTreeMap;
use sumflow_algebra::Undecided;

impl Boundary {
    /// Matches the given values. With `all`, exact inputs get a needed order too.
    pub fn new(problem: Problem, all: bool) -> Result<Boundary, Obstacle> {
        let first = Self::judged(problem, all, None)?;
        let (needs, problem) = (first.needs(), &first.problem);
        let is_unwanted = |need: &Need| {
            problem
                .unknowns
                .iter()
                .any(|it| it.order.is_none() && need.unknown.as_ref() == Some(&it.name))
        };
        if needs.len() < 2 || !needs.iter().any(is_unwanted) {
            return Ok(first);
        }
        // Several values may act only together, and then fewer of the wanted unknowns' own will do.
        let reach = first.horizon() + needs.len() as i64;
        let second = Self::judged(problem.clone(), all, Some(reach));
        Ok(second.ok().filter(|second| second.needs().len() < needs.len()).unwrap_or(first))
    }

    fn judged(problem: Problem, all: bool, reach: Option<i64>) -> Result<Boundary, Obstacle> {
        let (mut boundary, tails) = Self::matched(problem, all, reach)?;
        let has_tail = |known: &Known| {
            all || known.coefficient.precision.is_some()
                || known.values.values().any(|v| v.precision.is_some())
        };
        let is_exact = tails.head.values().all(|it| it.is_zero())
            && !boundary.system.known.iter().any(has_tail);
        if boundary.verdict == Verdict::Determined && !is_exact {
            let orders = needed_orders(&boundary, &tails)?;
            boundary.record(&orders);
        }
        Ok(boundary)
    }
}

/// For each tail that may reach a wanted coefficient, an order of its input that is enough.
/// If the tail begins at or below that order, it is proved to reach one.
fn needed_orders(boundary: &Boundary, tails: &Tails) -> Result<BTreeMap<Tail, i64>, Undecided> {
    let bounds = bounds(boundary, tails, &Layers::new(boundary)?)?;
    let open = bounds.iter().filter(|(tail, bounds)| bounds.is_open(**tail, tails.all));
    let doubtful: BTreeMap<_, _> =
        open.map(|(&tail, &bounds)| (tail, lowest_in_doubt(tail, bounds, tails.all))).collect();
    // Mostly what is seen is all there is, and one solution shows that for all tails.
    let reach_nothing = doubtful.len() > 1 && excess(boundary, tails, &doubtful) == Ok(None);

    let mut orders = BTreeMap::new();
    for (tail, Bounds { seen, possible }) in bounds {
        let Some(&power) = doubtful.get(&tail) else {
            orders.insert(tail, possible);
            continue;
        };
        let excess =
            if reach_nothing { Ok(None) } else { excess(boundary, tails, &[(tail, power)].into()) };
        let order = excess.and_then(|excess| match (excess, seen, tail.precision) {
            (Some(excess), ..) => Ok(Some(power + excess)),
            (None, None, Some(MISSING) | None) => {
                Ok((!cancels(boundary, tails, tail)?).then_some(power - 1))
            }
            (None, ..) => Ok(Some(power - 1)),
        });
        let is_settled = tail.precision.is_none_or(|given| given > possible || Some(given) <= seen);
        match order {
            Ok(order) => orders.extend(order.map(|order| (tail, order))),
            Err(_) if is_settled => drop(orders.insert(tail, possible)),
            Err(why) => return Err(unsettled(boundary.need(tail.input, possible), why, boundary)),
        }
    }
    Ok(orders)
}

/// The lowest order of an input that is not known to matter, and is worth solving for.
fn lowest_in_doubt(tail: Tail, Bounds { seen, possible }: Bounds, all: bool) -> i64 {
    let given = tail.precision.filter(|&given| given != MISSING);
    match (seen, given) {
        (Some(seen), Some(given)) if !all => given.max(seen + 1),
        (Some(seen), _) => seen + 1,
        (None, Some(given)) => given.min(possible),
        (None, None) => possible - 1,
    }
}

fn unsettled(need: Need, why: Undecided, boundary: &Boundary) -> Undecided {
    let name = need.unknown.or(need.known).unwrap_or_default()
        + &need.n.map_or_else(String::new, |n| format!("[{n}]"));
    let regulator = &boundary.problem.symbols.regulator;
    Undecided(format!(
        "it is not decided whether what is missing of {name} reaches a wanted order ({why}); give it to order {regulator}^{}",
        need.order
    ))
}
