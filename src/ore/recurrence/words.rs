//! Solves R u = f word by word, longest first (after Abramov and Zima, ISSAC 1996).
//!
//! The coefficient of a longest word in u is a rational solution for the same word in f. If R has
//! no hypergeometric solution this is complete, and u is the only solution in the class.

use super::Recurrence;
use super::rational::RationalSolver;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided};
use sumflow_sums::{Expr, Product};

/// Keeps the rational solver for each product, for one R.
#[derive(Default)]
pub(super) struct WordSolver(BTreeMap<Product, (Fraction, RationalSolver)>);

impl WordSolver {
    pub(super) fn solve(
        &mut self,
        recurrence: &Recurrence,
        mut right: Expr,
    ) -> Result<Option<Expr>, Undecided> {
        let mut solution = Expr::default();
        while let Some(depth) = right.0.keys().next_back().map(|term| term.word.depth()) {
            let mut layer = Expr::default();
            for (term, coefficient) in
                right.0.iter().rev().take_while(|(t, _)| t.word.depth() == depth)
            {
                let (multiplier, solver) =
                    self.0.entry(term.product.clone()).or_insert_with(|| {
                        let (multiplier, twisted) = recurrence.twisted(&term.product);
                        (multiplier, RationalSolver::new(twisted))
                    });
                let Some(rational) = solver.solve(&(coefficient / &*multiplier))? else {
                    return Ok(None);
                };
                layer.0.add_term(term.clone(), rational);
            }
            right.add_scaled(&recurrence.apply(&layer), &(-1).into());
            solution.0.extend(layer.0);
        }
        Ok(Some(solution))
    }
}
