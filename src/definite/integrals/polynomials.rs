//! Polynomials in the continuous variables, as the series need them.

use super::power_series::PowerSeries;
use crate::input::{Outcome, beyond};
use sumflow_algebra::{Fraction, Var};

/// The highest m for which a polynomial is known as a factor of 1 - t^m or 1 + t^m.
const CYCLOTOMY: i64 = 12;

/// The unit cube, or the neighbourhood of 0. A monomial is a product of powers of the variables t,
/// and on the cube also of 1 - t. Near 0, it may also hold a power of one linear factor.
pub(super) struct Domain {
    pub variables: Vec<Var>,
    pub is_cube: bool,
    /// Whether polylogarithms stay as they are, or become series.
    pub keeps_polylogarithms: bool,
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
                None if self.corners(&factor)[0]
                    .as_rational()
                    .is_some_and(|it| it.is_negative()) =>
                {
                    -factor
                }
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
        let (faces, others): (Vec<_>, Vec<_>) = factors.iter().partition(|it| self.is_face(&it.0));
        let fits = match others[..] {
            [] => is_small || !self.is_cube,
            [(factor, _)] => !self.is_cube && factor.degree(Var::X) == Some(1),
            _ => false,
        };
        (fits && !faces.is_empty() && faces.iter().all(|(_, power)| *power > 0))
            .then(|| (scale.clone(), value / scale))
    }

    /// The lowest proper multiple 1 - t^m or 1 + t^m of an irreducible polynomial on the cube.
    pub(super) fn cyclotomic(&self, polynomial: &Fraction) -> Option<Fraction> {
        let var = polynomial.variables().next().filter(|_| self.is_cube)?;
        let powers = (1..=CYCLOTOMY).map(|m| Fraction::var(var).pow(m));
        let mut multiples = powers.flat_map(|t| [Fraction::one() - &t, Fraction::one() + t]);
        multiples.find(|it| (it / polynomial).denominator().is_one()).filter(|it| it != polynomial)
    }

    /// The values of a polynomial at the corners.
    fn corners(&self, polynomial: &Fraction) -> Vec<Fraction> {
        let ends: &[i64] = if self.is_cube { &[0, 1] } else { &[0] };
        let variables = self.variables.iter().filter(|&&var| polynomial.depends_on(var));
        variables.fold(vec![polynomial.clone()], |all, &var| {
            all.iter().flat_map(|p| ends.iter().filter_map(move |&end| p.at(var, end))).collect()
        })
    }

    /// Whether a polynomial has both signs at the corners, and so vanishes inside the cube.
    pub(super) fn changes_sign(&self, polynomial: &Fraction) -> bool {
        let corners = self.corners(polynomial);
        let has_negative = |it: Fraction| it.as_rational().is_some_and(|it| it.is_negative());
        corners.iter().cloned().any(has_negative) && corners.iter().map(|it| -it).any(has_negative)
    }

    /// A c with 0 < `polynomial` <= c inside the cube, if the coefficients in Bernstein's basis show one.
    pub(super) fn ceiling(&self, polynomial: &Fraction) -> Option<Fraction> {
        let mut all = vec![polynomial.clone()];
        for &var in &self.variables {
            let degree = polynomial.degree(var)?;
            let coefficient = |own: &Fraction, j: i64| {
                let (poly, mut weight) = (own.to_poly(var)?, Fraction::one());
                let mut sum = poly.coefficient(0);
                for i in 0..j {
                    weight *= Fraction::ratio(j - i, degree - i);
                    sum += poly.coefficient(i + 1) * &weight;
                }
                Some(sum)
            };
            let each = all.iter().flat_map(|own| (0..=degree).map(move |j| coefficient(own, j)));
            all = each.collect::<Option<_>>()?;
        }
        let is_positive = all.iter().all(|c| c.as_rational().is_some_and(|c| !c.is_negative()));
        all.into_iter().max().filter(|_| is_positive)
    }

    /// The c, z and m of a polynomial c (1 - z m). A series at z = -1 leads to the usual constants,
    /// and only one at a smaller z bears coefficients that grow. Series in one monomial share their
    /// infinite sum, so one that stands `beside` this decides first.
    pub(super) fn binomial(
        &self,
        polynomial: &Fraction,
        is_steep: bool,
        beside: &[PowerSeries],
    ) -> Outcome<(Fraction, Fraction, Fraction)> {
        let mut found = Vec::from_iter(self.corners(polynomial).into_iter().filter_map(|corner| {
            let (scale, monomial) =
                self.argument(&(Fraction::one() - polynomial * corner.inverse()?))?;
            Some((corner, scale, monomial))
        }));
        found.sort_by_key(|(_, scale, _)| scale.pow(2));
        if let Some(at) = found.iter().position(|own| beside.iter().any(|it| it.monomial == own.2))
        {
            return Ok(found.swap_remove(at));
        }
        match (is_steep, found.len()) {
            (_, 0) if self.is_cube => beyond(
                "a factor is not of the form 1 - z m, with |z| <= 1 and m a product of the t and 1 - t",
            ),
            (_, 0) => beyond("a factor is not 1 - z x^m (1 + b x)^p"),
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
