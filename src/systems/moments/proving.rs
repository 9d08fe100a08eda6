//! Proves guessed closed forms against their system, and takes more moments while that refutes them.

use super::series::{first_count, of_orders};
use super::{Method, guess_each, solve};
use crate::claims::{Coefficient, Obstruction, Proved, Solution};
use crate::proof::{Failure, Layers, prove_all};
use crate::series::Boundary;
use crate::series::system::constant_part;
use std::collections::BTreeMap;
use sumflow_algebra::Undecided;
use sumflow_ore::form::Function;
use sumflow_ore::guessing::Guess;
use sumflow_sums::{Expr, Sequence, Term};

/// The wanted coefficients, as far as they are proved.
pub struct ProvedGuess {
    /// By unknown of the system.
    pub proved: Proved,
    /// If the first guess was wrong, the recurrences that were guessed in its place, by unknown.
    pub instead: Option<Vec<(usize, Guess)>>,
}

/// Takes a guess for each wanted coefficient, by unknown of the problem. Whatever else the equations
/// hold is guessed too, from at most `most` moments.
pub fn prove_guess(
    boundary: &Boundary,
    mut guessed: Solution,
    most: i64,
) -> Result<ProvedGuess, Undecided> {
    let (depths, unknowns) = (Layers::new(boundary)?.depths, &boundary.problem.unknowns);
    let (mut count, mut instead) = (first_count(boundary), None::<Vec<_>>);
    loop {
        let missing = unknowns.iter().enumerate().filter_map(|(i, unknown)| {
            let depth = boundary.parts(i).filter_map(|part| depths.get(&part).copied()).max()?;
            let given = unknown.order.filter(|_| instead.is_none());
            Some((i, given.map_or(i64::MIN, |order| order + 1)..=depth))
                .filter(|(_, orders)| !orders.is_empty())
        });
        for ((unknown, order), moments) in of_orders(boundary, missing.collect(), count, most)? {
            let guesses = Option::<Vec<_>>::from_iter(guess_each(&moments));
            let unguessed = || {
                Coefficient::Open(
                    Obstruction::Undecided(format!(
                        "no recurrence was found within {most} moments"
                    )),
                    None,
                )
            };
            let coefficient = guesses
                .as_ref()
                .map_or_else(unguessed, |all| solve(&moments, all, Method::default()));
            guessed.entry(Function::Unknown(unknown)).or_default().insert(order, coefficient);
            if let Some(instead) = &mut instead {
                instead.extend(guesses.into_iter().flatten().map(|guess| (unknown, guess)));
            }
        }
        match prove_all(boundary, by_logarithm(boundary, std::mem::take(&mut guessed))) {
            Ok(proved) => return Ok(ProvedGuess { proved, instead }),
            Err(Failure::Undecided(why)) => return Err(why),
            Err(Failure::Refuted(claim)) if count >= most => {
                return Err(Undecided(format!("{most} moments mislead: {claim}")));
            }
            Err(Failure::Refuted(_)) => (count, instead) = (most.min(2 * count), Some(Vec::new())),
        }
    }
}

/// Gives each power of the logarithm to its own unknown of the system.
fn by_logarithm(boundary: &Boundary, guessed: Solution) -> Solution {
    let logarithm = boundary.problem.symbols.logarithm();
    let part = |coefficient: &Coefficient, power: i64| match coefficient {
        Coefficient::Open(obstruction, _) => Coefficient::Open(obstruction.clone(), None),
        Coefficient::Closed(Sequence { closed, from, values }) => {
            let terms = closed.0.iter().filter_map(|(term, c)| {
                let (own, constants) = term.constants.split_off(&logarithm);
                (own == power).then(|| (Term { constants, ..term.clone() }, c.clone()))
            });
            let values =
                values.iter().map(|(&n, value)| (n, constant_part(value, &logarithm, power)));
            let values = values.filter(|(_, value)| !value.is_zero()).collect();
            Coefficient::Closed(Sequence { closed: Expr(terms.collect()), from: *from, values })
        }
    };
    let parts = guessed.iter().flat_map(|(unknown, orders)| {
        (0..).zip(boundary.parts(unknown.position())).map(|(power, function)| {
            (
                function,
                BTreeMap::from_iter(orders.iter().map(|(&order, it)| (order, part(it, power)))),
            )
        })
    });
    parts.collect()
}
