//! Polynomials in the continuous variables, as the series need them.

use crate::input::{Outcome, beyond};
use sumflow_algebra::{Fraction, Var};

/// The unit cube, or the neighbourhood of 0. A monomial is a product of powers of the variables t,
/// and on the cube also of 1 - t.
pub(super) struct Domain {
    pub variables: Vec<Var>,
    pub is_cube: bool,
}

impl Domain {
    pub(super) fn moves(&self, value: &Fraction) -> bool {
        self.variables.iter().any(|&var| value.depends_on(var))
    }

    /// Whether an irreducible factor is a monomial.
    pub(super) fn is_face(&self, factor: &Fraction) -> bool {
        let mut each = self.variables.iter().map(|&var| Fraction::var(var));
        each.any(|t| *factor == t || self.is_cube && *factor == Fraction::one() - t)
    }

    /// What is free of the variables, and the irreducible factors with their powers. These are
    /// positive at the centre of the cube, or else 1 at 0, where they can be.
    pub(super) fn factor(&self, value: &Fraction) -> (Fraction, Vec<(Fraction, i64)>) {
        let point = Fraction::ratio(i64::from(self.is_cube), 2);
        let (mut content, mut factors) = (value.clone(), Vec::new());
        let all = if self.moves(value) { value.factor().1 } else { Vec::new() };
        for (factor, power) in all.into_iter().filter(|(factor, _)| self.moves(factor)) {
            let sample = self
                .variables
                .iter()
                .fold(factor.clone(), |f, &var| f.substitute(var, &point).unwrap_or_default());
            let factor = match sample.as_rational() {
                _ if !self.is_cube && !sample.is_zero() => factor / sample,
                Some(sample) if sample.is_negative() => -factor,
                _ => factor,
            };
            content /= factor.pow(power);
            factors.push((factor, power));
        }
        (content, factors)
    }

    /// The z and m of an argument z m at which a series converges, for a monomial m.
    pub(super) fn argument(&self, value: &Fraction) -> Option<(Fraction, Fraction)> {
        let (scale, factors) = self.factor(value);
        let is_small = scale.as_rational().is_some() && scale.pow(2) <= Fraction::one();
        let fits = |(factor, power): &(Fraction, i64)| {
            self.is_face(factor) && (*power == 1 || self.is_cube && *power > 0)
        };
        (!factors.is_empty() && factors.iter().all(fits) && (is_small || !self.is_cube))
            .then(|| (scale.clone(), value / scale))
    }

    /// The c, z and m of a polynomial c (1 - z m). A series at z = -1 leads to the usual constants,
    /// and only one at a smaller z bears coefficients that grow.
    pub(super) fn binomial(
        &self,
        polynomial: &Fraction,
        is_steep: bool,
    ) -> Outcome<(Fraction, Fraction, Fraction)> {
        let ends: &[i64] = if self.is_cube { &[0, 1] } else { &[0] };
        let mut corners = vec![polynomial.clone()];
        for &var in self.variables.iter().filter(|&&var| polynomial.depends_on(var)) {
            corners = corners
                .iter()
                .flat_map(|p| ends.iter().filter_map(move |&end| p.at(var, end)))
                .collect();
        }
        let mut found = Vec::from_iter(corners.into_iter().filter_map(|corner| {
            let (scale, monomial) =
                self.argument(&(Fraction::one() - polynomial * corner.inverse()?))?;
            Some((corner, scale, monomial))
        }));
        found.sort_by_key(|(_, scale, _)| scale.pow(2));
        match (is_steep, found.len()) {
            (_, 0) if self.is_cube => beyond(
                "a factor is not of the form 1 - z m, with |z| <= 1 and m a product of the t and 1 - t",
            ),
            (_, 0) => beyond("a factor is not linear in the variable"),
            (true, _) => Ok(found.swap_remove(0)),
            (false, count) => Ok(found.swap_remove(count - 1)),
        }
    }

    /// Two terms that add up to an irreducible polynomial, as near to monomials as may be. The
    /// factors of each have a lower degree.
    pub(super) fn two_terms(&self, polynomial: &Fraction) -> [Fraction; 2] {
        let mut candidates = Vec::new();
        for &var in self.variables.iter().filter(|&&var| polynomial.depends_on(var)) {
            let [low, high] = [0, 1].map(|end| polynomial.at(var, end).unwrap_or_default());
            let linear = (polynomial.degree(var) == Some(1))
                .then(|| &low * (Fraction::one() - Fraction::var(var)));
            candidates.extend(
                [low, high].into_iter().chain(linear).map(|term| [polynomial - &term, term]),
            );
        }
        let cost = |terms: &[Fraction; 2]| {
            let factors = terms.iter().flat_map(|term| self.factor(term).1);
            factors
                .filter(|(factor, _)| !self.is_face(factor))
                .map(|(factor, _)| factor.terms().len())
                .sum::<usize>()
        };
        candidates.into_iter().min_by_key(cost).expect("the polynomial holds a variable")
    }
}
