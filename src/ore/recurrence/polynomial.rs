//! All polynomial solutions of L p = f (Abramov, Bronstein and Petkovšek, ISSAC 1995). Complete.
//!
//! L n^k has degree k + b with the leading coefficient χ(k), so the system is triangular except
//! at the roots of the indicial polynomial χ.

use super::Recurrence;
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Undecided};

/// A solution of higher degree would fill the memory.
pub(super) const MAX_DEGREE: i64 = 3000;

/// The b and χ of an operator: it takes n^γ to χ(γ) n^(γ + b) and lower powers.
pub(super) fn indicial(recurrence: &Recurrence) -> (i64, Poly) {
    // The shift back is 1 - ∇, and ∇^j n^γ starts with γ (γ-1) ... (γ-j+1) n^(γ-j).
    let mut differences = recurrence.coefficients().to_vec();
    for done in 1..differences.len() {
        for i in (done..differences.len()).rev() {
            differences[i - 1] = &differences[i - 1] + &differences[i];
        }
    }
    let terms = || (0..).zip(&differences).filter(|(_, c)| !c.is_zero());
    let offset = terms().map(|(j, c)| c.degree() - j).max().unwrap_or(0);
    let top = terms().filter(|(j, c)| c.degree() - j == offset).map(|(j, c)| {
        let falling: Poly = (0..j).map(|i| -Poly::linear((-i).into())).product();
        falling.scale(&c.leading())
    });
    (offset, top.fold(Poly::zero(), |sum, term| sum + term))
}

pub(super) struct PolynomialSolver {
    offset: i64,
    /// L n^k for each k so far.
    images: Vec<Poly>,
    /// a_i(n) (n-i)^k, for the next k.
    terms: Vec<Poly>,
    /// For each root k of χ, the polynomial n^k + ... whose image has no term left to cancel.
    exceptional: BTreeMap<i64, Poly>,
    /// The images of those polynomials.
    residuals: Span<i64, i64>,
    /// A basis of the solutions of L p = 0, by rising degree.
    pub(super) kernel: Vec<Poly>,
}

impl PolynomialSolver {
    pub(super) fn new(recurrence: &Recurrence) -> Result<PolynomialSolver, Undecided> {
        let (offset, indicial) = indicial(recurrence);
        let mut solver = PolynomialSolver {
            offset,
            images: Vec::new(),
            terms: recurrence.coefficients().to_vec(),
            exceptional: BTreeMap::new(),
            residuals: Span::default(),
            kernel: Vec::new(),
        };
        for root in indicial.integer_roots().into_iter().filter(|&root| root >= 0) {
            solver.extend_to(root)?;
            let (lower, residual) = solver.reduce(solver.images[root as usize].clone());
            solver.exceptional.insert(root, Poly::one().times_power(root) - lower);
            if let Some(relation) = solver.residuals.insert(root, residual) {
                solver.kernel.push(solver.combine(&relation));
            }
        }
        Ok(solver)
    }

    /// One solution, if there is any.
    pub(super) fn solve(&mut self, right: Poly) -> Result<Option<Poly>, Undecided> {
        self.extend_to(right.degree() - self.offset)?;
        let (regular, residual) = self.reduce(right);
        Ok(self.residuals.express(residual).map(|weights| regular + self.combine(&weights)))
    }

    fn extend_to(&mut self, degree: i64) -> Result<(), Undecided> {
        if degree > MAX_DEGREE {
            return Err(Undecided(format!(
                "a solution might need a polynomial of degree {degree}"
            )));
        }
        while self.images.len() as i64 <= degree {
            self.images.push(self.terms.iter().fold(Poly::zero(), |sum, term| sum + term));
            for (i, term) in (0..).zip(&mut self.terms) {
                *term *= Poly::linear((-i).into());
            }
        }
        Ok(())
    }

    /// Writes `right` as L p plus terms that no regular power can cancel.
    fn reduce(&self, mut right: Poly) -> (Poly, Combination<i64>) {
        let count = (right.degree() - self.offset + 1).clamp(0, self.images.len() as i64);
        let mut solution = vec![Fraction::zero(); count as usize];
        for (k, slot) in solution.iter_mut().enumerate().rev() {
            let degree = k as i64 + self.offset;
            if let Some(unit) = self.images[k].coefficient(degree).inverse() {
                *slot = right.coefficient(degree) * unit;
                right -= self.images[k].scale(slot);
            }
        }
        (Poly::new(solution), Combination::from(&right))
    }

    fn combine(&self, weights: &Combination<i64>) -> Poly {
        weights
            .iter()
            .fold(Poly::zero(), |sum, (root, weight)| sum + self.exceptional[root].scale(weight))
    }
}
