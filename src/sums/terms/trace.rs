//! Terms that are summed over the roots of polynomials, and their shift.
//!
//! The product of a term, and that of each letter, may carry a [`Trace`] (p, j). With r_i a root of
//! the i-th level's p, or 1 where it has none, the term stands for the sum over all these roots of
//!
//! r_0^j_0 r_1^j_1 ... h(n) r_0^n Sum[a_1(k) (r_1/r_0)^k Sum[a_2(l) (r_2/r_1)^l ...]].
//!
//! Different roots give different words, so such terms are independent like all others, and their
//! coefficients need no algebraic number. If g is the outermost summand, the sequences
//! T_j(n) = Tr[r^(n+j) Sum[r^-k g(k)]] obey T_j(n) = T_(j+1)(n-1) + Tr[r^j] g(n).

use crate::{Expr, Term};
use serde::{Deserialize, Serialize};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Var};

/// One level's sum over the roots r of a polynomial, with the weight r^`power`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Trace {
    /// r.
    pub root: AbstractRoot,
    /// At least 0, and below the degree.
    pub power: i64,
}

impl Term {
    /// Whether some level is summed over roots.
    pub fn has_traces(&self) -> bool {
        self.product.trace().is_some() || self.word.has_traces()
    }

    /// The term with the weight r^`power` on its outermost level.
    pub fn traced(&self, root: &AbstractRoot, power: i64) -> Term {
        Term { product: self.product.traced(root, power), ..self.clone() }
    }

    /// The term with any weight on its outermost level.
    pub fn weighted(&self, root: &AbstractRoot, weight: &Poly) -> Expr {
        Expr((0..).zip(weight.coefficients()).map(|(j, c)| (self.traced(root, j), c)).collect())
    }
}

impl Expr {
    /// Whether some term is summed over roots.
    pub fn has_traces(&self) -> bool {
        self.0.keys().any(Term::has_traces)
    }

    /// The shift by 1 or -1, deepest sums first.
    pub(super) fn step_traces(&self, step: i64) -> Expr {
        let (mut pending, mut result) = (self.0.clone(), Combination::default());
        while let Some((term, coefficient)) = pending.pop_last() {
            let moved = match step {
                1 => (&coefficient * term.product.ratio()).shift(Var::N, 1),
                _ => coefficient.shift(Var::N, -1) / term.product.ratio(),
            };
            let trace = term.product.trace();
            if let Some((letter, inner)) = term.peel() {
                let sum = |trace: &Trace| trace.root.power_sum(trace.power + step.min(0));
                let factor = trace.map_or_else(Fraction::one, sum) * letter.rational();
                match step {
                    1 => pending.add_term(inner, coefficient * factor),
                    _ => result.add_term(inner, -(&moved * factor)),
                }
            }
            match trace {
                Some(Trace { root, power }) => {
                    result.add_scaled(&term.weighted(root, &root.power(power + step)).0, &moved);
                }
                None => result.add_term(term, moved),
            }
        }
        Expr(result)
    }
}
