//! Finds, modulo one prime, the order at which few moments give operators most cheaply.
//!
//! The left multiples of the minimal operator have higher orders and much lower degrees, so they
//! take fewer moments than it does (Kauers; Blümlein, Kauers, Klein, Schneider, arXiv:0902.4091).
//! The search is not complete: it tries orders a fifth apart, up to four times the root of the
//! number of moments.

use super::divisor::{Operator, common_right_divisor};
use super::grid::{Grid, generic, length};
use super::pade::Basis;
use rayon::prelude::*;
use sumflow_diagnostic::progress;

/// The fewest moments that must confirm a guess without having taken part in it.
pub const CONFIRMATIONS: usize = 10;

/// How to compute the minimal operator modulo any further prime.
pub(crate) struct Plan {
    order: usize,
    equations: usize,
    /// The rows of the basis that annihilate the moments.
    rows: Vec<usize>,
    /// The minimal operator modulo the prime of the search.
    pub image: Operator,
}

impl Plan {
    /// The cheapest plan among those with the divisor of lowest order.
    pub fn search(grid: Grid, moments: &[u32]) -> Option<Plan> {
        let highest =
            (4 * moments.len().isqrt()).min(moments.len().checked_sub(CONFIRMATIONS)? / 2);
        let orders = std::iter::successors(Some(1), |order| Some(order + 1.max(order / 5)));
        let orders: Vec<usize> = orders.take_while(|&order| order <= highest).collect();
        let mut best: Option<Plan> = None;
        // Plans are judged in order, so more threads only look further ahead.
        for batch in orders.chunks(rayon::current_num_threads()) {
            progress(|| format!("{} moments, trying order {}", moments.len(), batch[0]));
            let attempt = |&order: &usize| Plan::at_order(grid, moments, order);
            for plan in batch.par_iter().map(attempt).collect::<Vec<_>>() {
                match (&best, plan) {
                    (None, plan) => best = plan,
                    (Some(old), Some(new)) if new.merit() < old.merit() => best = Some(new),
                    _ => return best,
                }
            }
        }
        best
    }

    fn at_order(grid: Grid, moments: &[u32], order: usize) -> Option<Plan> {
        let basis = shifts_basis(grid, moments, order);
        let rows = basis.settled(moments.len() - order - CONFIRMATIONS);
        let equations = rows.iter().map(|&row| basis.used[row]).max()?;
        let image = divisor_of_rows(grid, &basis, &rows, equations / 4)?;
        Some(Plan { order, equations, rows, image })
    }

    fn merit(&self) -> (usize, usize) {
        (self.image.len(), (self.order + 1) * self.equations * self.equations)
    }

    /// How many moments the plan uses.
    pub fn used(&self) -> usize {
        self.equations + self.order
    }

    /// The minimal operator modulo another prime, unless either prime is unlucky. That shows
    /// in the moments beyond [`Self::used`], and in the operator's shape.
    pub fn image(&self, grid: Grid, moments: &[u32]) -> Option<Operator> {
        let basis = shifts_basis(grid, moments, self.order);
        self.rows.iter().all(|&row| basis.used[row] <= self.equations).then_some(())?;
        let image = divisor_of_rows(grid, &basis, &self.rows, self.image[0].len())?;
        let shape = |l: &Operator| (l.len(), l[0].len(), length(&l[l.len() - 1]));
        (shape(&image) == shape(&self.image)).then_some(image)
    }
}

fn shifts_basis(grid: Grid, moments: &[u32], order: usize) -> Basis {
    let shifts: Vec<_> = (0..=order).map(|shift| &moments[shift..]).collect();
    Basis::new(grid, &shifts, moments.len() - order)
}

/// Two generic combinations of the rows have the same divisor as all of them.
fn divisor_of_rows(grid: Grid, basis: &Basis, rows: &[usize], degree: usize) -> Option<Operator> {
    let mixed = |seed| basis.combination(rows.iter().copied().zip(generic(grid.prime, seed)));
    common_right_divisor(grid, &[mixed(3), mixed(4)], degree).filter(|divisor| divisor.len() > 1)
}
