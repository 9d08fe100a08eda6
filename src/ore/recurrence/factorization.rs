//! L = m R F_k ... F_1, with first-order factors F y = y(n) - ρ(n) y(n-1) split off on the right.

use super::Recurrence;
use super::hypergeometric::{Reach, search};
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::Product;

/// The first-order factor that annihilates r(n) h(n).
pub(super) struct Factor {
    pub(super) rational: Fraction,
    pub(super) product: Product,
    /// ρ.
    pub(super) ratio: Fraction,
}

pub(super) struct Factorization {
    /// F_1 to F_k.
    pub(super) factors: Vec<Factor>,
    /// R.
    pub(super) rest: Recurrence,
    /// m.
    pub(super) multiplier: Fraction,
    /// From here on m and each ρ are regular, and no r h has a zero or pole one index earlier.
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
        let found = self.split_off(Reach::Products)? || self.split_off(Reach::Algebraic)?;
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
            self.divide(Factor {
                ratio: growth * product.ratio(),
                rational,
                product: product.clone(),
            });
        }
        Ok(true)
    }

    fn divide(&mut self, factor: Factor) {
        let mut quotient: Vec<Fraction> = Vec::new();
        for (i, a) in (0..self.rest.order()).zip(self.rest.coefficients()) {
            let carried = quotient.last().map(|q| q * factor.ratio.shift(Var::N, 1 - i));
            quotient.push(a.to_fraction(Var::N) + carried.unwrap_or_default());
        }
        let (content, rest) = Recurrence::primitive(&quotient);
        self.multiplier *= content;
        let beyond = |value: &Fraction| {
            value.numerator().beyond_roots().max(value.denominator().beyond_roots())
        };
        let bounds = [beyond(&self.multiplier), beyond(&factor.rational).map(|n| n + 1)];
        self.regular_from = bounds.into_iter().flatten().fold(self.regular_from, i64::max);
        self.rest = rest;
        self.factors.push(factor);
    }
}
