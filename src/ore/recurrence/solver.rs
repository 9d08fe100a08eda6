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
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Product, Summer};

/// What [`Solver::solve`] decides.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The solution equals this expression from this index on.
    Closed(Expr, i64),
    /// Proved: it is no nested sum over hypergeometric products. This left factor remains.
    Outside(Recurrence),
}

/// The solution's value at an index.
type Values<'a> = dyn FnMut(i64) -> Result<Constant, Undecided> + 'a;

/// Solves one recurrence for many right sides, and factors it once.
pub struct Solver {
    recurrence: Recurrence,
    regular_from: Option<i64>,
    factorization: Option<Factorization>,
    /// Whether what is left is known to have no hypergeometric solution.
    exhausted: bool,
    words: WordSolver,
    summer: Summer,
}

impl Solver {
    /// A solver for this left side.
    pub fn new(recurrence: Recurrence) -> Solver {
        let (regular_from, (words, summer)) = (recurrence.regular_from(), Default::default());
        Solver { recurrence, regular_from, factorization: None, exhausted: false, words, summer }
    }

    /// Decides on the sequence with these `values`. From `holds_from` on, the recurrence must
    /// hold for it, and `right` must be regular.
    pub fn solve(
        &mut self,
        right: &Expr,
        holds_from: i64,
        values: &mut Values,
        evaluator: &mut Evaluator,
    ) -> Result<Outcome, Undecided> {
        let (order, holds_from) =
            (self.recurrence.order(), holds_from.max(self.regular_from.unwrap_or(holds_from)));
        let settled = right.has_traces().then(|| right.clone().settled()).transpose()?;
        let right = settled.as_ref().unwrap_or(right);
        if order == 0 {
            let unit = self.recurrence.leading().to_fraction(Var::N).pow(-1);
            return Ok(Outcome::Closed(right.scaled(&unit), holds_from));
        }
        if right.0.is_zero() {
            let first: Result<Vec<_>, _> =
                (holds_from - order..holds_from).map(&mut *values).collect();
            if first?.iter().all(Constant::is_zero) {
                return Ok(Outcome::Closed(Expr::default(), holds_from - order));
            }
        }
        let factorization = match &mut self.factorization {
            Some(known) => known,
            unknown => unknown.insert(Factorization::new(&self.recurrence)?),
        };
        loop {
            let steady = holds_from.max(factorization.regular_from + order);
            check_reach(holds_from, steady)?;
            let mut chain = Chain { factorization, values, evaluator };
            if let Some((inner, from)) = chain.solve_rest(right, steady, &mut self.words)? {
                return chain.undo_factors(inner, from, &mut self.summer);
            }
            if self.exhausted || !factorization.deepen()? {
                self.exhausted = true;
                return Ok(Outcome::Outside(factorization.rest.clone()));
            }
            self.words = WordSolver::default();
        }
    }
}

/// The sequences u_i = F_i ... F_1 y.
struct Chain<'a, 'v> {
    factorization: &'a Factorization,
    values: &'a mut Values<'v>,
    evaluator: &'a mut Evaluator,
}

impl Chain<'_, '_> {
    /// u_level(n).
    fn value(&mut self, level: usize, n: i64) -> Result<Constant, Undecided> {
        let factors = &self.factorization.factors[..level];
        let order = factors.iter().map(|factor| factor.coefficients.len() as i64).sum();
        let mut window: Vec<_> =
            (0..=order).map(|i| (self.values)(n - i)).collect::<Result<_, _>>()?;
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
        right: &Expr,
        steady: i64,
        words: &mut WordSolver,
    ) -> Result<Option<(Expr, i64)>, Undecided> {
        let Factorization { factors, rest, multiplier, .. } = self.factorization;
        let steady = steady.max(rest.regular_from().unwrap_or(steady));
        if rest.order() == 0 {
            return Ok(Some((
                right.scaled(&(multiplier * rest.leading().to_fraction(Var::N)).pow(-1)),
                steady,
            )));
        }
        let Some(candidate) = words.solve(rest, right.scaled(&multiplier.pow(-1)))? else {
            return Ok(None);
        };
        // Before a root of the trailing coefficient, sequences can differ and still merge.
        let reversible = rest.trailing().beyond_roots().unwrap_or(steady);
        let from = (steady.max(reversible) - rest.order()).max(candidate.regular_from());
        check_reach(steady, from)?;
        for n in from..from + rest.order() {
            if self.evaluator.value(&candidate, n) != Some(self.value(factors.len(), n)?) {
                return Ok(None);
            }
        }
        Ok(Some((candidate, from)))
    }

    fn undo_factors(
        &mut self,
        mut closed: Expr,
        mut from: i64,
        summer: &mut Summer,
    ) -> Result<Outcome, Undecided> {
        for (level, factor) in self.factorization.factors.iter().enumerate().rev() {
            (closed, from) = match &factor.kernel {
                Kernel::Term(r, h) => self.undo_term(level, (r, h), &closed, from, summer)?,
                Kernel::Orbit(orbit) => self.undo_orbit(level, orbit, &closed, from, summer)?,
            };
        }
        Ok(Outcome::Closed(closed.settled()?, from))
    }

    /// u_{i-1} = t (Sum[u_i / t] + c), where F_i annihilates t, and one value fixes c.
    fn undo_term(
        &mut self,
        level: usize,
        (rational, product): (&Fraction, &Product),
        closed: &Expr,
        from: i64,
        summer: &mut Summer,
    ) -> Result<(Expr, i64), Undecided> {
        let one = Monomial::default();
        let mut sum = summer.try_antidifference(closed.times_term(
            &rational.pow(-1),
            &product.pow(-1),
            &one,
        ))?;
        let point = (from - 1).max(sum.regular_from());
        check_reach(from, point)?;
        let homogeneous =
            regular(rational, point) * self.evaluator.product(product, point as usize);
        let mut constant = self.value(level, point)?.scaled(&homogeneous.pow(-1));
        constant.add_scaled(
            &self.evaluator.value(&sum, point).expect("the point is regular"),
            &(-1).into(),
        );
        sum.0.extend(Expr::from(&constant).0);
        Ok((sum.times_term(rational, product, &one), point))
    }

    /// The same for conjugate t, with one value for each.
    fn undo_orbit(
        &mut self,
        level: usize,
        orbit: &Orbit,
        closed: &Expr,
        from: i64,
        summer: &mut Summer,
    ) -> Result<(Expr, i64), Undecided> {
        let (sum, order) = (orbit.particular(closed, summer)?, orbit.root.degree());
        let first = (from - order).max(sum.regular_from());
        check_reach(from, first)?;
        let wanted: Vec<_> =
            (first..first + order).map(|n| self.value(level, n)).collect::<Result<_, _>>()?;
        let solutions = (&orbit.root, &orbit.rational, &orbit.product);
        Ok((self.evaluator.match_values(sum, solutions, first, &wanted), first))
    }
}

fn regular(rational: &Fraction, n: i64) -> Fraction {
    rational.at(Var::N, n).expect("the index lies beyond the factors' poles")
}
