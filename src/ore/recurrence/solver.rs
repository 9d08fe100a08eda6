//! The solution of L y = f with given values, as a nested sum, or the proof that it is none.
//!
//! With L = m R F_k ... F_1, the sequence u = F_k ... F_1 y solves R u = f/m. It is in the class
//! exactly if y is, since each F is undone by one summation (d'Alembertian solutions: Abramov and
//! Petkovšek, ISSAC 1994). R is factored further only when u is not found, so a root is adjoined
//! only when it is needed, and only if no trace over all its conjugates does instead.

use super::Recurrence;
use super::factorization::{Factorization, Kernel};
use super::orbit::Orbit;
use super::words::WordSolver;
use crate::reach::check_reach;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::{Bulk, Constant, Evaluator, Expr, Product, Workspace};

/// What [`Solver::solve`] decides.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The solution equals this expression from this index on.
    Closed(Expr, i64),
    /// Proved: it is no nested sum over hypergeometric products. This left factor remains.
    Outside(Recurrence),
}

/// The solution's value at an index.
type Values<'a> = dyn FnMut(&mut Workspace, i64) -> Result<Constant, Undecided> + 'a;

/// A closed form and the index from which it holds, or the factor of [`Outcome::Outside`].
pub type Decision = Result<(Bulk, i64), Recurrence>;

/// Solves one recurrence for many right sides, and factors it once.
pub struct Solver {
    recurrence: Recurrence,
    regular_from: Option<i64>,
    factorization: Option<Factorization>,
    /// Whether what is left is known to have no hypergeometric solution.
    exhausted: bool,
    words: WordSolver,
    workspace: Workspace,
}

impl Solver {
    /// A solver for this left side.
    pub fn new(recurrence: Recurrence) -> Solver {
        let (regular_from, (words, workspace)) = (recurrence.regular_from(), Default::default());
        Solver { recurrence, regular_from, factorization: None, exhausted: false, words, workspace }
    }

    /// Decides on the sequence with these `values`. From `holds_from` on, the recurrence must
    /// hold for it, and `right` must be regular.
    pub fn solve(
        &mut self,
        right: &Expr,
        holds_from: i64,
        values: &mut (dyn FnMut(i64) -> Result<Constant, Undecided> + '_),
        evaluator: &mut Evaluator,
    ) -> Result<Outcome, Undecided> {
        let mut workspace = std::mem::take(&mut self.workspace);
        std::mem::swap(&mut workspace.evaluator, evaluator);
        let decision =
            self.decide(right.clone().into(), holds_from, &mut |_, n| values(n), &mut workspace);
        let outcome = decision.map(|it| {
            it.map_or_else(Outcome::Outside, |(closed, from)| {
                Outcome::Closed(workspace.expr(&closed), from)
            })
        });
        std::mem::swap(&mut workspace.evaluator, evaluator);
        self.workspace = workspace;
        outcome
    }

    /// The same for a right side of any size.
    pub fn decide(
        &mut self,
        right: Bulk,
        holds_from: i64,
        values: &mut Values,
        workspace: &mut Workspace,
    ) -> Result<Decision, Undecided> {
        let (order, holds_from) =
            (self.recurrence.order(), holds_from.max(self.regular_from.unwrap_or(holds_from)));
        let (right, one) = (right.settled()?, Product::default());
        if order == 0 {
            let unit = self.recurrence.leading().to_fraction(Var::N).pow(-1);
            return Ok(Ok((workspace.times(right, &unit, &one), holds_from)));
        }
        if right.is_zero() {
            let first: Result<Vec<_>, _> =
                (holds_from - order..holds_from).map(|n| values(workspace, n)).collect();
            if first?.iter().all(Constant::is_zero) {
                return Ok(Ok((right, holds_from - order)));
            }
        }
        let factorization = match &mut self.factorization {
            Some(known) => known,
            unknown => unknown.insert(Factorization::new(&self.recurrence)?),
        };
        loop {
            let steady = holds_from.max(factorization.regular_from + order);
            check_reach(holds_from, steady)?;
            let Factorization { rest, multiplier, .. } = &*factorization;
            let mut chain = Chain { factorization, values, workspace };
            if rest.order() == 0 {
                let unit = (multiplier * rest.leading().to_fraction(Var::N)).pow(-1);
                let inner = chain.workspace.times(right, &unit, &one);
                return chain
                    .undo_factors(inner, steady.max(rest.regular_from().unwrap_or(steady)))
                    .map(Ok);
            }
            if let Some((inner, from)) = chain.solve_rest(&right, steady, &mut self.words)? {
                return chain.undo_factors(inner.into(), from).map(Ok);
            }
            if self.exhausted || !factorization.deepen()? {
                self.exhausted = true;
                return Ok(Err(factorization.rest.clone()));
            }
            self.words = WordSolver::default();
        }
    }
}

/// The sequences u_i = F_i ... F_1 y.
struct Chain<'a, 'v> {
    factorization: &'a Factorization,
    values: &'a mut Values<'v>,
    workspace: &'a mut Workspace,
}

impl Chain<'_, '_> {
    /// u_level(n).
    fn value(&mut self, level: usize, n: i64) -> Result<Constant, Undecided> {
        let factors = &self.factorization.factors[..level];
        let order = factors.iter().map(|factor| factor.coefficients.len() as i64).sum();
        let mut window: Vec<_> =
            (0..=order).map(|i| (self.values)(self.workspace, n - i)).collect::<Result<_, _>>()?;
        for factor in factors {
            let apply = |(i, values): (i64, &[Constant])| {
                let mut value = values[0].clone();
                for (earlier, q) in values[1..].iter().zip(&factor.coefficients) {
                    value.add_scaled(earlier, &regular(q, n - i));
                }
                value
            };
            window = (0..).zip(window.windows(factor.coefficients.len() + 1)).map(apply).collect();
        }
        Ok(window.swap_remove(0))
    }

    /// u_k in closed form, with the index from which that holds.
    fn solve_rest(
        &mut self,
        right: &Bulk,
        steady: i64,
        words: &mut WordSolver,
    ) -> Result<Option<(Expr, i64)>, Undecided> {
        let Factorization { factors, rest, multiplier, .. } = self.factorization;
        let steady = steady.max(rest.regular_from().unwrap_or(steady));
        let Some(candidate) =
            words.solve(rest, self.workspace.expr(right).scaled(&multiplier.pow(-1)))?
        else {
            return Ok(None);
        };
        // Before a root of the trailing coefficient, sequences can differ and still merge.
        let reversible = rest.trailing().beyond_roots().unwrap_or(steady);
        let from = (steady.max(reversible) - rest.order()).max(candidate.regular_from());
        check_reach(steady, from)?;
        for n in from..from + rest.order() {
            if self.workspace.evaluator.value(&candidate, n) != Some(self.value(factors.len(), n)?)
            {
                return Ok(None);
            }
        }
        Ok(Some((candidate, from)))
    }

    fn undo_factors(&mut self, mut closed: Bulk, mut from: i64) -> Result<(Bulk, i64), Undecided> {
        for (level, factor) in self.factorization.factors.iter().enumerate().rev() {
            (closed, from) = match &factor.kernel {
                Kernel::Term(r, h) => self.undo_term(level, (r, h), closed, from)?,
                Kernel::Orbit(orbit) => self.undo_orbit(level, orbit, &closed, from)?,
            };
        }
        Ok((closed.settled()?, from))
    }

    /// u_{i-1} = t (Sum[u_i / t] + c), where F_i annihilates t, and one value fixes c.
    fn undo_term(
        &mut self,
        level: usize,
        (rational, product): (&Fraction, &Product),
        closed: Bulk,
        from: i64,
    ) -> Result<(Bulk, i64), Undecided> {
        let summand = self.workspace.times(closed, &rational.pow(-1), &product.pow(-1));
        let mut sum = self.workspace.antidifference(summand)?;
        let point = (from - 1).max(self.workspace.regular_from(&sum));
        check_reach(from, point)?;
        let homogeneous =
            regular(rational, point) * self.workspace.evaluator.product(product, point as usize);
        let mut constant = self.value(level, point)?.scaled(&homogeneous.pow(-1));
        constant.add_scaled(
            &self.workspace.value(&sum, point).expect("the point is regular"),
            &(-1).into(),
        );
        self.workspace.add_times(
            &mut sum,
            &Expr::from(&constant).into(),
            &Fraction::one(),
            &Product::default(),
        );
        Ok((self.workspace.times(sum, rational, product), point))
    }

    /// The same for conjugate t, with one value for each.
    fn undo_orbit(
        &mut self,
        level: usize,
        orbit: &Orbit,
        closed: &Bulk,
        from: i64,
    ) -> Result<(Bulk, i64), Undecided> {
        let closed = self.workspace.expr(closed);
        let (sum, order) =
            (orbit.particular(&closed, &mut self.workspace.summer)?, orbit.root.degree());
        let first = (from - order).max(sum.regular_from());
        check_reach(from, first)?;
        let wanted: Vec<_> =
            (first..first + order).map(|n| self.value(level, n)).collect::<Result<_, _>>()?;
        let solutions = (&orbit.root, &orbit.rational, &orbit.product);
        Ok((self.workspace.evaluator.match_values(sum, solutions, first, &wanted).into(), first))
    }
}

fn regular(rational: &Fraction, n: i64) -> Fraction {
    rational.at(Var::N, n).expect("the index lies beyond the factors' poles")
}
