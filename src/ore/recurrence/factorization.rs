//! L = m R F_k ... F_1, with factors F split off on the right: of first order, or with one
//! orbit of conjugate solutions.

use super::Recurrence;
use super::hypergeometric::{Reach, search, search_orbit};
use super::orbit::Orbit;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::Product;

/// F y = y(n) + q_1(n) y(n-1) + ... + q_d(n) y(n-d).
pub(super) struct Factor {
    /// q_1 to q_d.
    pub(super) coefficients: Vec<Fraction>,
    pub(super) kernel: Kernel,
}

/// What a factor annihilates.
pub(super) enum Kernel {
    /// r(n) h(n).
    Term(Fraction, Product),
    Orbit(Orbit),
}

pub(super) struct Factorization {
    /// F_1 to F_k.
    pub(super) factors: Vec<Factor>,
    /// R.
    pub(super) rest: Recurrence,
    /// m.
    pub(super) multiplier: Fraction,
    /// From here on m and each q_i are regular, no q_d is 0, and no r h has a zero or pole one
    /// index earlier.
    pub(super) regular_from: i64,
}

impl Factorization {
    /// Splits off the factors that are cheap to find.
    pub(super) fn new(recurrence: &Recurrence) -> Result<Factorization, Undecided> {
        let (rest, multiplier) = (recurrence.clone(), Fraction::one());
        let mut factorization =
            Factorization { factors: Vec::new(), rest, multiplier, regular_from: 1 };
        while factorization.split_off(Reach::Linear)? {}
        Ok(factorization)
    }

    /// Splits off more. If there is none, R has no hypergeometric solution over the closure.
    pub(super) fn deepen(&mut self) -> Result<bool, Undecided> {
        let found = self.split_off(Reach::Products)?
            || self.split_off_orbit()
            || self.split_off(Reach::Algebraic)?;
        while found && self.split_off(Reach::Linear)? {}
        Ok(found)
    }

    fn split_off(&mut self, reach: Reach) -> Result<bool, Undecided> {
        let Some((product, mut rationals)) = search(&self.rest, reach)? else { return Ok(false) };
        rationals.reverse();
        while let Some(rational) = rationals.pop() {
            let growth = &rational / rational.shift(Var::N, -1);
            // The factor takes the other solutions to solutions of what is left.
            for other in &mut rationals {
                *other -= other.shift(Var::N, -1) * &growth;
            }
            let bound = beyond(&rational).map(|n| n + 1);
            let coefficients = vec![-growth * product.ratio()];
            self.divide(
                Factor { coefficients, kernel: Kernel::Term(rational, product.clone()) },
                bound,
            );
        }
        Ok(true)
    }

    fn split_off_orbit(&mut self) -> bool {
        let Some((root, rational, product)) = search_orbit(&self.rest) else { return false };
        let (orbit, coefficients) = Orbit::new(root, rational, product);
        let poles = coefficients.iter().map(|q| q.denominator().beyond_roots());
        let bounds = [
            coefficients.last().and_then(beyond),
            orbit.regular_from().map(|n| n + orbit.root.degree()),
        ];
        let bound = poles.chain(bounds).max().flatten();
        self.divide(Factor { coefficients, kernel: Kernel::Orbit(orbit) }, bound);
        true
    }

    fn divide(&mut self, factor: Factor, regular_from: Option<i64>) {
        let (mut quotient, order) = (Vec::<Fraction>::new(), factor.coefficients.len() as i64);
        for (i, a) in (0..=self.rest.order() - order).zip(self.rest.coefficients()) {
            let earlier = (1..).zip(quotient.iter().rev().zip(&factor.coefficients));
            let carried: Fraction = earlier.map(|(m, (b, q))| b * q.shift(Var::N, m - i)).sum();
            quotient.push(a.to_fraction(Var::N) - carried);
        }
        let (content, rest) = Recurrence::primitive(&quotient);
        self.multiplier *= content;
        let bounds = [beyond(&self.multiplier), regular_from];
        self.regular_from = bounds.into_iter().flatten().fold(self.regular_from, i64::max);
        self.rest = rest;
        self.factors.push(factor);
    }
}

impl Recurrence {
    /// Whether it has one over the algebraic closure.
    pub(super) fn has_hypergeometric_solution(&self) -> Result<bool, Undecided> {
        let mut factorization = Factorization::new(self)?;
        Ok(!factorization.factors.is_empty() || factorization.deepen()?)
    }
}

/// The first index past all zeros and poles.
fn beyond(value: &Fraction) -> Option<i64> {
    value.numerator().beyond_roots().max(value.denominator().beyond_roots())
}
