//! Guesses the recurrence Sum[p_i(n) F(n + i), i] = 0 of lowest order that moments satisfy.
//!
//! One prime finds a plan, further primes follow it until the integers can be recovered, and
//! others again confirm the result on all moments. A guess proves nothing, and neither does a failure.

use super::CONFIRMATIONS;
use super::check::exceptions;
use super::divisor::Operator;
use super::grid::Grid;
use super::search::Plan;
use crate::recurrence::Recurrence;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use sumflow_algebra::modular::Prime;
use sumflow_algebra::{Poly, Rational, lift};
use sumflow_diagnostic::progress;

/// How often the search starts anew, should its prime turn out to be unlucky.
const ATTEMPTS: usize = 3;

/// A recurrence that moments suggest, and further moments confirm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Guess {
    /// The coefficients of F(n), F(n + 1), ...: integer polynomials without a common factor.
    /// The first and the last are not 0.
    pub coefficients: Vec<Poly>,
    /// The index from which all moments satisfy it.
    pub from: i64,
    /// How many of the last moments took no part in finding it. Zeros in between do not count.
    pub confirming: usize,
}

impl Guess {
    /// The highest shift.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Whether the coefficients are as their description says, as far as solving relies on it.
    pub fn is_well_formed(&self) -> bool {
        let ends = [self.coefficients.first(), self.coefficients.last()];
        ends.iter().all(|end| end.is_some_and(|p| !p.is_zero()))
            && self.coefficients.iter().all(Poly::is_rational)
    }

    /// The same in terms of F(n), F(n - 1), ..., which holds from `from` plus the order on.
    pub fn recurrence(&self) -> Recurrence {
        let back = -(self.order() as i64);
        Recurrence::new(self.coefficients.iter().rev().map(|p| p.shift(back)).collect())
    }

    /// The highest degree of a coefficient.
    pub fn degree(&self) -> i64 {
        self.coefficients.iter().map(Poly::degree).fold(0, i64::max)
    }
}

/// The minimal recurrence of the moments at `start`, `start + 1`, ...; `None` if they are too few.
///
/// The first moments may be exceptions, but the recurrence must hold for the second half.
pub fn guess(moments: &[Rational], start: i64) -> Option<Guess> {
    let Some(support) = Support::of(moments, start) else { return vanishing(moments, start) };
    let mut primes = Prime::all();
    for _ in 0..ATTEMPTS {
        let (support, prime, plan) = support.search(&mut primes)?;
        if let Some(operator) = support.recover(prime, &plan, &mut primes) {
            return support.confirm(&operator, plan.used());
        }
    }
    None
}

/// Whether [`guess`] is likely to succeed, with a recurrence that then fixes every value below
/// the index `limit`. This takes one prime.
pub fn suffice(moments: &[Rational], start: i64, limit: i64) -> bool {
    let Some(support) = Support::of(moments, start) else {
        return vanishing(moments, start).is_some();
    };
    support.search(&mut Prime::all()).is_some_and(|(support, prime, plan)| {
        // The leading coefficient's root n leaves the value at n + order free.
        let (end, order) = (start + moments.len() as i64, (plan.image.len() - 1) * support.step);
        let later = Grid { prime, first: end - order as i64, step: 1 }
            .points((limit - end).max(0) as usize);
        plan.image.last().is_some_and(|leading| !prime.evaluate(leading, &later).contains(&0))
    })
}

/// F(n) = 0, for moments whose second half is 0.
fn vanishing(moments: &[Rational], start: i64) -> Option<Guess> {
    let confirming = moments.iter().rev().take_while(|moment| moment.is_zero()).count();
    let from = start + (moments.len() - confirming) as i64;
    (confirming >= CONFIRMATIONS).then(|| Guess {
        coefficients: vec![Poly::one()],
        from,
        confirming,
    })
}

/// The moments that count: those after the leading zeros, and only each `step`th if the others are 0.
#[derive(Clone, Copy)]
struct Support<'a> {
    moments: &'a [Rational],
    start: i64,
    skip: usize,
    step: usize,
}

impl<'a> Support<'a> {
    /// `None` if the second half is 0.
    fn of(moments: &'a [Rational], start: i64) -> Option<Self> {
        let occupied = |&i: &usize| !moments[i].is_zero();
        let late: Vec<_> = (moments.len() / 2..moments.len()).filter(occupied).collect();
        let first = *late.first()?;
        let gap = late.get(1).map_or(1, |second| second - first);
        let divides_all = |step: &usize| late.iter().all(|i| (i - first) % step == 0);
        let step = (1..=gap).rev().find(divides_all)?;
        let skip = (first % step..).step_by(step).find(occupied)?;
        Some(Support { moments, start, skip, step })
    }

    fn len(self) -> usize {
        (self.moments.len() - self.skip).div_ceil(self.step)
    }

    fn grid(self, prime: Prime) -> Grid {
        Grid { prime, first: self.start + self.skip as i64, step: self.step as i64 }
    }

    fn residues(self, prime: Prime, count: usize) -> Option<Vec<u32>> {
        let all =
            prime.rationals(&self.moments[self.skip..=self.skip + (count - 1) * self.step])?;
        Some(all.into_iter().step_by(self.step).collect())
    }

    /// Tries all moments, and then all but the first, which are often exceptions.
    fn search(self, primes: &mut impl Iterator<Item = Prime>) -> Option<(Self, Prime, Plan)> {
        // A prime that divides a moment may divide them all.
        let usable = |prime: Prime| {
            let residues = self.residues(prime, self.len()).filter(|residues| residues[0] != 0)?;
            Some((prime, residues))
        };
        let (prime, residues) = primes.find_map(usable)?;
        [0, self.len() / 8].into_iter().find_map(|dropped| {
            let rest = Support { skip: self.skip + dropped * self.step, ..self };
            Some((rest, prime, Plan::search(rest.grid(prime), &residues[dropped..])?))
        })
    }

    /// Follows the plan for as many primes as it takes; `None` if most of them contradict it.
    fn recover(
        self,
        prime: Prime,
        plan: &Plan,
        primes: &mut (impl Iterator<Item = Prime> + Clone),
    ) -> Option<Vec<Poly>> {
        // The highest power has the smallest coefficients, and the lowest powers the largest.
        let (shifts, powers) = (plan.image.len(), plan.image[0].len());
        let places = || {
            let by_size = std::iter::once(powers - 1).chain(0..powers - 1);
            by_size.flat_map(|power| (0..shifts).rev().map(move |shift| (shift, power)))
        };
        let flat = |image: &Operator| -> Vec<_> { places().map(|(i, j)| image[i][j]).collect() };
        let image = |prime| {
            let residues = self.residues(prime, plan.used() + 2)?;
            Some((prime, flat(&plan.image(self.grid(prime), &residues)?)))
        };
        let (mut images, mut tried) = (vec![(prime, flat(&plan.image))], 0);
        // Threads work ahead, but the primes that count are the same for any number of them.
        let mut ahead = VecDeque::new();
        while tried < 2 * images.len() + 8 {
            progress(|| {
                format!(
                    "order {}, degree {}, {} primes so far",
                    shifts - 1,
                    powers - 1,
                    images.len()
                )
            });
            let count = images.len() / 16 + 1;
            let missing = count.saturating_sub(ahead.len());
            let batch = primes.clone().skip(ahead.len());
            let batch = batch.take(missing.next_multiple_of(rayon::current_num_threads()));
            ahead.par_extend(Vec::from_iter(batch).into_par_iter().map(image));
            primes.nth(count - 1);
            images.extend(ahead.drain(..count).flatten());
            tried += count;
            if let Some((integers, _)) = lift(&images) {
                let mut operator = vec![vec![Default::default(); powers]; shifts];
                places().zip(integers).for_each(|((i, j), c)| operator[i][j] = c.into());
                return Some(operator.into_iter().map(Poly::new).collect());
            }
        }
        None
    }

    /// Finds from where on an operator in the shift by `step` annihilates the moments.
    fn confirm(self, operator: &[Poly], used: usize) -> Option<Guess> {
        let lowest = operator.iter().position(|p| !p.is_zero())?;
        let order = (operator.len() - 1 - lowest) * self.step;
        let mut coefficients = vec![Poly::zero(); order + 1];
        for (slot, p) in coefficients.iter_mut().step_by(self.step).zip(&operator[lowest..]) {
            *slot = p.shift(-((lowest * self.step) as i64));
        }
        let exceptions = exceptions(&coefficients, self.moments, self.start)?;
        let unconfirmed = (exceptions + order).saturating_sub(self.skip).div_ceil(self.step);
        let confirming = self.len().checked_sub(used.max(unconfirmed))?;
        let is_regular = 2 * exceptions <= self.moments.len() + self.skip;
        let from = self.start + exceptions as i64;
        (is_regular && confirming >= CONFIRMATIONS).then_some(Guess {
            coefficients,
            from,
            confirming,
        })
    }
}
