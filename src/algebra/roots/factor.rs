//! Factorization over Q(parameters), by FLINT. Algebraic numbers count as indeterminates here.

use crate::field::fraction::Repr;
use crate::flint::quotient::Quotient;
use crate::{Fraction, Poly, Rational, Var, norm};

impl Fraction {
    /// A rational content, and primitive irreducible polynomials with their powers, in order.
    pub fn factor(&self) -> (Rational, Vec<(Fraction, i64)>) {
        let mut factors = Vec::new();
        for (part, sign) in [(self.numerator(), 1), (self.denominator(), -1)] {
            factors.extend(part.irreducible_factors().into_iter().map(|(f, e)| (f, sign * e)));
        }
        factors.sort();
        // Leading coefficients multiply, so they tell the content.
        let leading = |poly: &Fraction| poly.leading_integer();
        let content = leading(self)
            / leading(&self.denominator())
            / factors.iter().map(|(f, e)| leading(f).pow(*e)).product::<Fraction>();
        (content.as_rational().cloned().unwrap_or_default(), factors)
    }

    /// The first index above every integer zero in [`Var::N`]; `None` if there is no such zero.
    pub fn beyond_roots(&self) -> Option<i64> {
        self.depends_on(Var::N).then(|| self.split(Var::N).0.beyond_roots())?
    }

    fn leading_integer(&self) -> Fraction {
        let leading = match &self.0 {
            Repr::Rational(value) => Some(value.numerator()),
            Repr::Univariate(_, q) => q.numerator.coefficients().last(),
            Repr::Multivariate(_, q) => q.numerator.terms().next().map(|term| term.0),
        };
        leading.cloned().unwrap_or_default().into()
    }

    fn irreducible_factors(&self) -> Vec<(Fraction, i64)> {
        match &self.0 {
            Repr::Rational(_) => Vec::new(),
            Repr::Univariate(var, q) => {
                let wrap = |(f, e)| (Fraction::univariate(*var, Quotient::whole(f)), e);
                super::large::factor(&q.numerator).into_iter().map(wrap).collect()
            }
            Repr::Multivariate(_, q) => q
                .numerator
                .factor()
                .into_iter()
                .map(|(f, e)| (Fraction::polynomial(f), e))
                .collect(),
        }
    }
}

impl Poly {
    /// The monic irreducible factors with their multiplicities, in order.
    /// The coefficients must be free of [`Var::X`].
    pub fn factor(&self) -> Vec<(Poly, i64)> {
        if self.degree() == 1 {
            return vec![(self.monic(), 1)];
        }
        let all = self.to_fraction(Var::X).numerator().irreducible_factors();
        let proper = all.into_iter().filter(|(factor, _)| factor.depends_on(Var::X));
        let mut factors: Vec<_> = proper.map(|(f, e)| (f.split(Var::X).0.monic(), e)).collect();
        factors.sort();
        factors
    }

    /// The integers at which this vanishes for all values of the parameters, ascending.
    /// Those beyond a machine word saturate. The polynomial must not be 0.
    pub fn integer_roots(&self) -> Vec<i64> {
        assert!(!self.is_zero(), "every integer is a root of 0");
        let plain = if self.is_algebraic() { norm(self) } else { self.clone() };
        let mut roots = Vec::new();
        for (factor, _) in super::large::with_integer_roots(&plain.rational_content()).factor() {
            let root = -factor.coefficient(0);
            let is_integer = factor.degree() == 1 && root.denominator().is_one();
            if is_integer && self.evaluate(&root).is_zero() {
                let far = if root < Fraction::zero() { i64::MIN / 4 } else { i64::MAX / 4 };
                roots.push(root.to_i64().filter(|r| r.unsigned_abs() < 1 << 60).unwrap_or(far));
            }
        }
        roots.sort_unstable();
        roots
    }

    /// The first integer above all of [`Poly::integer_roots`]; `None` if there is no such root.
    pub fn beyond_roots(&self) -> Option<i64> {
        self.integer_roots().last().map(|root| root + 1)
    }

    /// A polynomial over Q that vanishes at every rational root of this one.
    fn rational_content(&self) -> Poly {
        let mut poly = self.to_fraction(Var::X).numerator();
        for var in poly.variables().filter(|&var| var != Var::X) {
            poly = Fraction::content(&poly.split(var).0.coefficients());
        }
        poly.split(Var::X).0
    }
}
