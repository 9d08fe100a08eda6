//! Solves for tails as symbols, where the bounds leave open whether they reach a wanted order.
//!
//! A known function has a tail at each n. The symbol z^n stands for them all: a coefficient reads
//! finitely many, so it is a polynomial in z, and vanishes only if it reads none.

use crate::claims::{Coefficient, Obstruction, Proved};
use crate::problem::Known;
use crate::proof::{Failure, exact_sequences, prove_all};
use crate::series::boundary::Tails;
use crate::series::matching::{Symbol, Tail};
use crate::series::{Boundary, Verdict};
use crate::solution::solve_system;
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::{Truncated, series};
use sumflow_ore::form::{self, Function};
use sumflow_sums::{Constant, Expr, Monomial, Product};

/// The problem whose inputs are these tails alone, each times its power of the regulator.
fn of_tails(
    boundary: &Boundary,
    tails: &Tails,
    powers: &BTreeMap<Tail, i64>,
) -> Result<Boundary, Undecided> {
    let constant = |symbols: &Combination<Symbol>| -> Constant {
        let named = symbols.iter().filter_map(|((tail, (function, n)), c)| {
            let power = form::regulator_power(*powers.get(tail)?);
            Some((Monomial::named(&format!("{function:?} at {n}")), c * power))
        });
        named.collect()
    };
    let mut alone = boundary.clone();
    alone.verdict = Verdict::Determined;
    alone.head = tails.head.iter().map(|(&entry, symbols)| (entry, constant(symbols))).collect();
    for (index, known) in alone.system.known.iter_mut().enumerate() {
        let tail = |n| constant(&boundary.known_tail(index, n, tails.all).1);
        let mut general = Expr::default();
        if let Some((_, power)) = tail(known.from).into_iter().next() {
            let z = Var::parameter(boundary.problem.symbols.parameters.len());
            let z =
                z.ok_or_else(|| Undecided("no parameter is left to stand for a tail".into()))?;
            let symbol = Constant::term(Monomial::named(&format!("known {index}")), power);
            general = Expr::from(Product::geometric(Fraction::var(z))).times_constant(&symbol);
        }
        let values = known.values.keys().map(|&n| (n, series::exact(tail(n)))).collect();
        let coefficient = Truncated { value: general, precision: None };
        *known = Known { name: known.name.clone(), coefficient, from: known.from, values };
    }
    Ok(alone)
}

/// By how many powers the tails, each times its power of the regulator, can be raised and still reach
/// a wanted coefficient. `None` if they reach none.
pub(super) fn excess(
    boundary: &Boundary,
    tails: &Tails,
    powers: &BTreeMap<Tail, i64>,
) -> Result<Option<i64>, Undecided> {
    let alone = of_tails(boundary, tails, powers)?;
    let Proved { solution, interlacings } =
        prove_all(&alone, solve_system(&alone)?).map_err(|failure| match failure {
            Failure::Undecided(why) => why,
            Failure::Refuted(claim) => panic!("in the solution for a tail, {claim}"),
        })?;
    let doubt = |coefficient: &Coefficient| match coefficient {
        Coefficient::Open(Obstruction::Undecided(why), _) => Some(Undecided(why.clone())),
        _ => None,
    };
    let plain = solution.iter().flat_map(|(&function, orders)| {
        orders.iter().map(move |(&order, coefficient)| ((function, order), doubt(coefficient)))
    });
    let wanted = BTreeMap::from_iter(boundary.wanted());
    let reached = plain.chain(interlacings.into_keys().map(|order| (order, None)));
    let reached = reached.map(|((function, order), doubt)| (wanted[&function] - order, doubt));
    match reached.max_by_key(|(excess, doubt)| (*excess, doubt.is_none())) {
        Some((_, Some(doubt))) => Err(doubt),
        highest => Ok(highest.map(|(excess, _)| excess)),
    }
}

/// Whether a missing value reaches no wanted unknown at any order.
pub(super) fn cancels(boundary: &Boundary, tails: &Tails, tail: Tail) -> Result<bool, Undecided> {
    let alone = of_tails(boundary, tails, &[(tail, 0)].into())?;
    let mut exact = exact_sequences(&alone, alone.recursions.len() - 1);
    let vanishes = |so_far: bool, (function, _): (Function, i64)| {
        Ok(so_far
            && exact.add_up_to(&form::term(function, 0), &Expr::default(), alone.problem.start)?)
    };
    alone.wanted().try_fold(true, vanishes)
}
