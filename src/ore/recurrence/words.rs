//! Solves R u = f word by word, longest first (after Abramov and Zima, ISSAC 1996).
//!
//! The coefficient of a longest word in u is a rational solution for the same word in f. If R has
//! no hypergeometric solution this is complete, and u is the only solution in the class. A trace is
//! solved for one root, which stands for all.

use super::Recurrence;
use super::rational::RationalSolver;
use std::collections::BTreeMap;
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Undecided};
use sumflow_sums::{Expr, Product, Term, Trace};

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
            let (mut layer, mut traced) = (Expr::default(), BTreeMap::<_, Weights>::new());
            for (term, coefficient) in
                right.0.iter().rev().take_while(|(t, _)| t.word.depth() == depth)
            {
                if let Some(Trace { root, power }) = term.product.trace() {
                    let weights = traced.entry(root.clone()).or_default();
                    *weights.entry(term.traced(root, 0)).or_default() +=
                        Poly::constant(coefficient.clone()).times_power(*power);
                    continue;
                }
                let Some(rational) = self.rational(recurrence, &term.product, coefficient)? else {
                    return Ok(None);
                };
                layer.0.add_term(term.clone(), rational);
            }
            for (root, weights) in traced {
                match traces(recurrence, &root, &weights)? {
                    Some(Some(part)) => layer.0.extend(part.0),
                    Some(None) => return Ok(None),
                    None => {
                        let rest = self.solve(recurrence, right.over_tower()?)?;
                        return rest.map(|rest| (rest + solution).settled()).transpose();
                    }
                }
            }
            right.add_scaled(&recurrence.apply(&layer), &(-1).into());
            solution.0.extend(layer.0);
        }
        Ok(Some(solution))
    }

    /// An r with R(r h) = `right` h.
    fn rational(
        &mut self,
        recurrence: &Recurrence,
        product: &Product,
        right: &Fraction,
    ) -> Result<Option<Fraction>, Undecided> {
        let (multiplier, solver) = self.0.entry(product.clone()).or_insert_with(|| {
            let (multiplier, twisted) = recurrence.twisted(product);
            (multiplier, RationalSolver::new(twisted))
        });
        solver.solve(&(right / &*multiplier))
    }
}

/// Terms with one outermost root, and the function of it that each is weighted with.
type Weights = BTreeMap<Term, Poly>;

/// The same words in the solution, if it has them. `None` if the tower tells the roots apart.
fn traces(
    recurrence: &Recurrence,
    root: &AbstractRoot,
    weights: &Weights,
) -> Result<Option<Option<Expr>>, Undecided> {
    root.with_value(|value, function| {
        let (mut words, mut layer) = (WordSolver::default(), Expr::default());
        for (term, weight) in weights {
            let product = term.product.untraced().times(&Product::geometric(value.clone()));
            let Some(rational) = words.rational(recurrence, &product, &weight.evaluate(value))?
            else {
                return Ok(None);
            };
            layer.0.extend(term.weighted(root, &function(&rational)).0);
        }
        Ok(Some(layer))
    })
}
