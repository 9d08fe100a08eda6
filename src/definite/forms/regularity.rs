//! Proofs that no denominator vanishes in a region.

use super::{Form, Region, Regions, index};
use crate::input::{Outcome, Stop, beyond};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::{Product, Word};

impl Regions {
    /// Keeps the zeros of a polynomial out of the region, for generic parameters.
    pub(crate) fn avoid(&mut self, region: Region, polynomial: &Fraction) -> Outcome<()> {
        if polynomial.is_zero() {
            return beyond("a certificate has a pole at the end of the range");
        }
        if !self.holds_index(polynomial) || self.nonzero.contains(&(region, polynomial.clone())) {
            return Ok(());
        }
        for factor in self.critical_factors(polynomial) {
            match self.slopes(&factor) {
                Ok(_) if self.make_at_least(region, &factor, 1)? => {}
                Ok(_) if self.make_at_least(region, &-&factor, 1)? => {}
                Ok(_) => return Err(Stop::Split(factor)),
                Err(_) => self.avoid_curve(region, &factor)?,
            }
        }
        self.nonzero.insert((region, polynomial.clone()));
        Ok(())
    }

    /// Irreducible polynomials in the indices and [`Var::N`], one of which vanishes at each integer
    /// zero of this one.
    fn critical_factors(&self, polynomial: &Fraction) -> Vec<Fraction> {
        let mut critical = Vec::new();
        for (factor, _) in polynomial.numerator().factor().1 {
            if let Some(other) =
                factor.variables().find(|&var| var != Var::N && !self.is_index(var))
            {
                let coefficients = factor.split(other).0.coefficients();
                let each =
                    coefficients.iter().filter(|c| !c.is_zero()).map(|c| self.critical_factors(c));
                critical.extend(each.min_by_key(Vec::len).unwrap_or_default());
                continue;
            }
            // It is primitive, so a common divisor of the other coefficients misses the constant.
            let moving = factor.terms().into_iter().filter(|(_, powers)| !powers.is_empty());
            let divisor = Fraction::content(&Vec::from_iter(moving.map(|term| term.0.into())));
            let variables = Vec::from_iter(factor.variables());
            if divisor.is_one() && (variables.len() > 1 || factor.degree(variables[0]) == Some(1)) {
                critical.push(factor);
            }
        }
        critical
    }

    fn avoid_curve(&mut self, region: Region, polynomial: &Fraction) -> Outcome<()> {
        let signs = [polynomial.clone(), -polynomial];
        let is_enough = |&extra: &i64| signs.iter().any(|p| self.is_above_zero(region, p, extra));
        let Some(extra) = [0, 1, 2, 4, 8].into_iter().find(is_enough) else {
            return beyond(
                "a denominator that is not linear in the indices may vanish in the range",
            );
        };
        for region in Vec::from_iter(self.chain(region)) {
            self.widen(region, false, extra)?;
            self.widen(region, true, extra)?;
        }
        Ok(())
    }

    /// Whether the coefficients in Bernstein's basis prove it, with wider margins.
    fn is_above_zero(&self, region: Region, polynomial: &Fraction, extra: i64) -> bool {
        let bounds = &self[region];
        if bounds.depth == 0 {
            return polynomial.as_rational().is_some() && *polynomial > Fraction::zero();
        }
        let (poly, low) =
            (polynomial.split(self.index(region)).0, Fraction::from(bounds.low + extra));
        let coefficients = match &bounds.upper {
            None => poly.translate(&low).coefficients(),
            Some(upper) => {
                let between = Poly::new(vec![low, upper - Fraction::from(bounds.high + extra)]);
                let term = |j| {
                    (between.pow(j) * Poly::linear(1.into()).pow(poly.degree() - j))
                        .scale(&poly.coefficient(j))
                };
                let sum = (0..=poly.degree()).fold(Poly::zero(), |sum, j| sum + term(j));
                (0..=poly.degree()).map(|j| sum.coefficient(j)).collect()
            }
        };
        coefficients.iter().enumerate().all(|(j, c)| {
            c.is_zero() && j > 0 && j + 1 < coefficients.len()
                || self.is_above_zero(bounds.parent, c, extra)
        })
    }

    /// The same for a polynomial in k = [`Var::N`], at each k from 1 to `bound`.
    fn avoid_up_to(
        &mut self,
        region: Region,
        polynomial: &Fraction,
        bound: Option<&Fraction>,
    ) -> Outcome<()> {
        // The normal form has no letter or product with a pole at a positive integer.
        if !self.holds_index(polynomial) {
            return Ok(());
        }
        for factor in self.critical_factors(polynomial) {
            if !factor.depends_on(Var::N) {
                self.avoid(region, &factor)?;
                continue;
            }
            let slope = factor.derivative(Var::N);
            let first = factor.at(Var::N, 1).unwrap_or_default();
            if slope.as_rational().is_none() || self.slopes(&first).is_err() {
                return beyond("a denominator is not linear in the indices");
            }
            let unit = Fraction::from(if slope > Fraction::zero() { 1 } else { -1 });
            let last = bound.and_then(|bound| factor.substitute(Var::N, bound));
            if !self.is_positive(region, &(first * &unit))?
                && !last.map_or(Ok(false), |last| self.is_positive(region, &-(last * &unit)))?
            {
                return beyond("a certificate has a pole inside the range");
            }
        }
        Ok(())
    }

    /// Makes h(k) S_w(k) regular, and h(k) other than 0, for each k up to `bound`.
    pub(crate) fn regular_term(
        &mut self,
        region: Region,
        word: &Word,
        product: &Product,
        bound: Option<&Fraction>,
    ) -> Outcome<()> {
        let ratio = product.ratio();
        self.avoid_up_to(region, &ratio.numerator(), bound)?;
        self.avoid_up_to(region, &ratio.denominator(), bound)?;
        let (Some((letter, inner)), key) = (word.split(), (region, word.clone(), bound.cloned()))
        else {
            return Ok(());
        };
        if !self.regular.contains(&key) {
            self.avoid_up_to(region, &letter.rational().denominator(), bound)?;
            self.regular_term(region, inner, letter.product(), bound)?;
            self.regular.insert(key);
        }
        Ok(())
    }

    /// Makes each term of a form regular throughout the region.
    pub(crate) fn regular_form(&mut self, region: Region, form: &Form) -> Outcome<()> {
        let mut seen = std::collections::BTreeSet::new();
        for (key, coefficient) in form.iter() {
            self.avoid(region, &coefficient.denominator())?;
            for (level, (word, product)) in key.levels.iter().filter(|&level| seen.insert(level)) {
                self.regular_term(region, word, product, Some(&Fraction::var(index(*level))))?;
            }
        }
        Ok(())
    }
}
