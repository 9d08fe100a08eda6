//! From guessed recurrences to a closed form. Each component is solved on its own.

use super::{Component, Moments};
use crate::solution::{Coefficient, Implicit, Obstruction};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sumflow_algebra::{Fraction, Poly, Undecided};
use sumflow_diagnostic::progress;
use sumflow_ore::fit::fit;
use sumflow_ore::guessing::{Guess, guess};
use sumflow_ore::recurrence::{Outcome, Solver, common_multiple};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Sequence};

/// How to solve a guessed recurrence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// As every other recurrence: by splitting off factors.
    Factor,
    /// First by [`fit`], which is faster, and by factoring where that finds nothing.
    #[default]
    Fit,
}

/// The sequence with these moments, given a guess for each component.
///
/// A guess proves nothing, so a recurrence without closed form leaves the sequence undecided.
pub fn solve(moments: &Moments, guesses: &[Guess], method: Method) -> Coefficient {
    let (mut closed, mut from, mut evaluator) =
        (Expr::default(), moments.start, Evaluator::default());
    let (mut open, mut reason) = (Vec::new(), None);
    for (component, guess) in moments.components.iter().zip(guesses) {
        match closed_form(component, moments.start, guess, method, &mut evaluator) {
            Ok((expr, first)) => {
                closed.0.extend(expr.times_constant(&component.factor()).0);
                from = from.max(first);
            }
            Err(Undecided(why)) => {
                reason.get_or_insert(why);
                from = from.max(guess.from);
                open.push(guess.recurrence());
            }
        }
    }
    from = from.max(closed.regular_from());
    let values =
        |end: i64| (moments.start..end.min(moments.end())).map(|n| (n, moments.value(n))).collect();
    let Some(reason) = reason else {
        return match from < moments.end() {
            true => Coefficient::Closed(Sequence::new(
                closed,
                from,
                values(from),
                moments.start,
                &mut evaluator,
            )),
            false => Coefficient::Open(
                Obstruction::Undecided(format!("the closed form starts only at n = {from}")),
                None,
            ),
        };
    };
    let implicit = common_multiple(&open).map(|(left, regular)| {
        let right = left.apply(&closed);
        let bounds = [
            Some(from.max(regular) + left.order()),
            left.regular_from(),
            Some(right.regular_from()),
        ];
        let from = bounds.into_iter().flatten().fold(from, i64::max);
        Implicit { left, right, from, values: values(from) }
    });
    Coefficient::Open(Obstruction::Undecided(reason), implicit)
}

/// A component's closed form, and an index from which it holds.
fn closed_form(
    component: &Component,
    start: i64,
    guess: &Guess,
    method: Method,
    evaluator: &mut Evaluator,
) -> Result<(Expr, i64), Undecided> {
    let (recurrence, order) = (guess.recurrence(), guess.order() as i64);
    let regular = &component.values[(guess.from - start) as usize..];
    if method == Method::Fit
        && let Some(fitted) = fit(&recurrence, regular, guess.from)
    {
        return Ok(fitted);
    }
    progress(|| format!("factoring a recurrence of order {order} and degree {}", guess.degree()));
    // The solver may ask for values beyond the moments.
    let mut known: Vec<Fraction> = component.values.iter().cloned().map(Fraction::from).collect();
    let mut value = |n: i64| {
        for next in start + known.len() as i64..=n {
            let at = |a: &Poly| a.evaluate(&next.into());
            let free =
                || Undecided(format!("its guessed recurrence leaves the value at n = {next} free"));
            let terms = recurrence.coefficients()[1..].iter().zip(known.iter().rev());
            let sum: Fraction = terms.map(|(a, y)| at(a) * y).sum();
            known.push(-sum * at(recurrence.leading()).inverse().ok_or_else(free)?);
        }
        let value = usize::try_from(n - start).map(|i| known[i].clone()).unwrap_or_default();
        Ok(Constant::term(Monomial::default(), value))
    };
    match Solver::new(recurrence.clone()).solve(
        &Expr::default(),
        guess.from + order,
        &mut value,
        evaluator,
    )? {
        Outcome::Closed(expr, first) => Ok((expr, first)),
        Outcome::Outside(_) => Err(Undecided(format!(
            "no nested sum solves its recurrence of order {order}; that is only a guess, so it proves nothing"
        ))),
    }
}

/// A guess for each component.
pub fn guess_each(moments: &Moments) -> Vec<Option<Guess>> {
    moments.components.par_iter().map(|component| guess(&component.values, moments.start)).collect()
}
