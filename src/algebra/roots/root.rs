//! Names an algebraic number by its minimal polynomial and its place among the roots.
//! Conjugates are told apart by enclosures with rigorous error bounds.

use super::extension::{adjoin_irreducible, extend, factor_over_tower, norm};
use crate::field::tower::{self, Generator};
use crate::flint::{Ball, MPoly, ZPoly};
use crate::{Fraction, Poly, Root, Undecided, adjoin_root};

impl Root {
    /// Names a number; `None` if it depends on a variable or a parameter.
    pub fn of(number: &Fraction) -> Option<Root> {
        enclose(number, 64)?;
        let linear = Poly::new(vec![-number, Fraction::one()]);
        let minimal = norm(&linear).factor().pop()?.0;
        let position = refine(1, |bits| {
            let value = enclose(number, bits)?;
            let roots = Ball::roots(&integral(&minimal)?, bits);
            Some((0..roots.len()).filter(|&i| roots[i].overlaps(&value)).collect())
        })?[0];
        Some(Root { minimal, position })
    }

    /// The number itself, adjoined to the tower if it has to be.
    pub fn value(&self) -> Result<Fraction, Undecided> {
        if !matches!(self.minimal.factor()[..], [(_, 1)]) {
            return Err(Undecided("a root is named by a reducible polynomial".into()));
        }
        find(&Generator { minimal: self.minimal.clone(), number: Some(self.clone()) })
    }

    fn enclose(&self, bits: i64) -> Option<Ball> {
        Ball::roots(&integral(&self.minimal)?, bits).into_iter().nth(self.position)
    }

    /// Finds the number among the roots of `poly`.
    pub(crate) fn locate(&self, poly: &Poly) -> Result<Fraction, Undecided> {
        let lost = || Undecided("an algebraic number cannot be told from its conjugates".into());
        let factors = factor_over_tower(poly)?;
        let vanishing = refine(1, |bits| {
            let point = self.enclose(bits)?;
            let mut found = Vec::new();
            for (factor, _) in &factors {
                found.extend(may_vanish(factor, &point, bits)?.then_some(factor));
            }
            Some(found)
        });
        let factor = vanishing.ok_or_else(lost)?[0];
        if factor.degree() > 2 {
            return extend(factor, Some(self));
        }
        let root = adjoin_irreducible(factor)?;
        if factor.degree() == 1 {
            return Ok(root);
        }
        let pair = [-factor.coefficient(1) - &root, root];
        let matching = refine(1, |bits| {
            let point = self.enclose(bits)?;
            let is_near =
                |root: &&Fraction| enclose(root, bits).is_some_and(|b| b.overlaps(&point));
            Some(pair.iter().filter(is_near).collect())
        });
        Ok(matching.ok_or_else(lost)?[0].clone())
    }
}

/// Doubles the precision until only the `count` true candidates are left.
fn refine<T>(count: usize, candidates: impl Fn(i64) -> Option<Vec<T>>) -> Option<Vec<T>> {
    let attempts = (7..20).map_while(|doublings| candidates(1 << doublings));
    attempts.into_iter().find(|found| found.len() == count)
}

pub(crate) fn integral(poly: &Poly) -> Option<ZPoly> {
    poly.as_rational().filter(|_| poly.degree() > 0).map(|poly| poly.numerator())
}

/// A ball around a number; `None` if it holds a variable or a parameter.
pub(crate) fn enclose(number: &Fraction, bits: i64) -> Option<Ball> {
    let mut generators = Vec::new();
    for var in number.variables() {
        generators.push((var, Generator::of(var)?.number?.enclose(bits)?));
    }
    let evaluate = |poly: &MPoly| {
        poly.terms().fold(Ball::default(), |sum, (coefficient, exponents)| {
            let term = generators.iter().fold(Ball::integer(coefficient), |term, (var, value)| {
                term.mul(&value.pow(exponents[var.index()], bits), bits)
            });
            sum.add(&term, bits)
        })
    };
    let number = number.general();
    Some(evaluate(&number.numerator).div(&evaluate(&number.denominator), bits))
}

fn may_vanish(poly: &Poly, point: &Ball, bits: i64) -> Option<bool> {
    let mut value = Ball::default();
    for coefficient in poly.coefficients().iter().rev() {
        value = value.mul(point, bits).add(&enclose(coefficient, bits)?, bits);
    }
    Some(value.overlaps(&Ball::default()))
}

/// The last root of a polynomial that is irreducible over the tower; `None` with parameters.
pub(crate) fn last_root(poly: &Poly) -> Option<Root> {
    let minimal = norm(poly).factor().pop()?.0;
    let positions = refine(poly.degree() as usize, |bits| {
        let mut found = Vec::new();
        for (position, root) in Ball::roots(&integral(&minimal)?, bits).iter().enumerate() {
            found.extend(may_vanish(poly, root, bits)?.then_some(position));
        }
        Some(found)
    })?;
    Some(Root { minimal, position: *positions.last()? })
}

/// The generator's value in this tower, which grows if it has to.
pub(crate) fn find(generator: &Generator) -> Result<Fraction, Undecided> {
    if let Some(value) = tower::found(generator) {
        return Ok(value);
    }
    let value = match &generator.number {
        Some(root) => root.locate(&generator.minimal)?,
        None => adjoin_root(&generator.minimal)?,
    };
    tower::note(generator, &value);
    Ok(value)
}
