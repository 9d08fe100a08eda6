//! Sorts the factors of a product, and keeps the region clear of their poles and changes of sign.

use super::gamma::head_and_small;
use super::{Expander, Scope};
use crate::direct::Exact;
use crate::forms::{Form, Region};
use crate::input::{Bindings, Level, Moment, Outcome, Place, Range, Stop, Sum, Tree, beyond};
use crate::telescoping::hypergeometric;
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Expr;

/// The highest power of a factor that has to be multiplied out.
const POWER: i64 = 12;

/// A factor that is no hypergeometric term.
#[derive(Clone)]
pub(super) enum Part<'t> {
    /// With its levels, if it is a nested sum.
    Form(Form, Option<&'t [Level]>),
    Plus(&'t [Tree]),
    /// With the factors of its summand that hold its index.
    Sum(&'t Sum, Vec<&'t Tree>),
    PolyGamma(i64, Fraction),
    Integrated(&'t Tree, Place, bool),
    Moment(&'t Moment),
    Either(&'t [Tree]),
}

/// A product, in the indices of a region.
#[derive(Clone)]
pub(super) struct Factors<'t> {
    pub rational: Fraction,
    pub constant: Exact,
    /// The powers of `Pochhammer[start, count]`, by start and count. The count is a positive linear form.
    pub rising: BTreeMap<(Fraction, Fraction), i64>,
    /// The exponent of each base, which is a linear form at each order of the regulator.
    pub powers: Combination<Fraction>,
    pub parts: Vec<Part<'t>>,
}

impl Factors<'_> {
    pub(super) fn times_constant(&mut self, factor: &Exact) {
        self.constant = self.constant.times(factor);
    }

    /// Multiplies by a power of 0.
    pub(super) fn vanish(&mut self, power: i64) -> Outcome<()> {
        self.constant = Exact::default();
        if power < 0 { Err(Stop::Pole) } else { Ok(()) }
    }
}

impl Expander {
    pub(super) fn factors<'t>(
        &mut self,
        trees: &[&'t Tree],
        scope: &Scope,
    ) -> Outcome<Factors<'t>> {
        let (rising, powers, parts) = Default::default();
        let mut factors = Factors {
            rational: Fraction::one(),
            constant: Fraction::one().into(),
            rising,
            powers,
            parts,
        };
        trees.iter().try_for_each(|tree| self.gather(tree, 1, scope, &mut factors))?;
        factors.rising.retain(|_, power| *power != 0);
        Ok(factors)
    }

    fn gather<'t>(
        &mut self,
        tree: &'t Tree,
        power: i64,
        scope: &Scope,
        into: &mut Factors<'t>,
    ) -> Outcome<()> {
        let (region, at) = (scope.region, |fraction: &Fraction| scope.indices.apply(fraction));
        if !scope.indices.move_in(tree) && tree.is_finite() {
            into.times_constant(&self.direct.value(tree, &scope.indices)?.pow(power)?);
            return Ok(());
        }
        let part = match tree {
            Tree::Times(all) => {
                return all.iter().try_for_each(|tree| self.gather(tree, power, scope, into));
            }
            Tree::Raised(base, own) => return self.gather(base, power * own, scope, into),
            Tree::Rational(value) => {
                self.rational(region, at(&value.denominator())?, -power, into)?;
                return self.rational(region, at(&value.numerator())?, power, into);
            }
            Tree::Power(base, exponent) => {
                return self.power(region, at(base)?, at(exponent)? * Fraction::from(power), into);
            }
            Tree::Gamma(argument, own) => {
                return self.gamma(region, &at(argument)?, (*own, power), into);
            }
            Tree::Pochhammer(start, count) => {
                return self.pochhammer(region, at(start)?, at(count)?, power, into);
            }
            Tree::Binomial(top, count) => {
                return self.binomial(region, at(top)?, at(count)?, power, into);
            }
            Tree::DoubleFactorial(argument) => {
                return self.double_factorial(region, at(argument)?, power, into);
            }
            Tree::Product(range, factor) => {
                return self.finite_product(range, factor, power, scope, into);
            }
            Tree::Integrable(exponent) => {
                let exponent = at(exponent)?;
                let is_number =
                    self.telescoper.regions.slopes(&exponent)?.1.as_rational().is_some();
                return match is_number
                    && !self.telescoper.regions.is_positive(region, &exponent.numerator())?
                {
                    true => Err(Stop::Diverges),
                    false => Ok(()),
                };
            }
            Tree::Natural(exponent) => {
                return self.telescoper.regions.require(region, &at(exponent)?, 0);
            }
            Tree::Nested(levels, bound) => match self.is_reached(region, &at(bound)?, 1)? {
                true => Part::Form(self.nested(region, levels, &at(bound)?)?, Some(levels)),
                false => return into.vanish(power),
            },
            Tree::Sum(sum) => {
                if let (_, Some(last)) = self.extent(&sum.range, scope)?
                    && !self.is_reached(region, &last, 0)?
                {
                    return into.vanish(power);
                }
                let (body, outside): (Vec<_>, Vec<_>) =
                    sum.body.factors().into_iter().partition(|f| f.mentions(sum.range.index));
                let blame = |stop| crate::direct::pole_at(stop, sum.place, None);
                outside
                    .into_iter()
                    .try_for_each(|tree| self.gather(tree, power, scope, into))
                    .map_err(blame)?;
                Part::Sum(sum, body)
            }
            Tree::Plus(terms) => Part::Plus(terms),
            Tree::PolyGamma(order, argument) => Part::PolyGamma(*order, at(argument)?),
            Tree::Integrated(sums, place, is_sole) => {
                self.refuse_poles(tree, scope)?;
                Part::Integrated(sums, *place, *is_sole)
            }
            Tree::Moment(moment) => Part::Moment(moment),
            Tree::Either(trees) => {
                // The first is always expanded, and tested then.
                trees[1..].iter().try_for_each(|tree| self.refuse_poles(tree, scope))?;
                Part::Either(trees)
            }
            Tree::Value(_)
            | Tree::Hypergeometric(..)
            | Tree::Polylogarithm(..)
            | Tree::Integral(..) => {
                return beyond("a logarithm or a polylogarithm of an index");
            }
        };
        match power {
            0..=POWER => into.parts.extend(vec![part; power as usize]),
            ..0 => return beyond("a denominator is no product"),
            _ => return beyond("a power of a sum is too high"),
        }
        Ok(())
    }

    /// Whether a bound is at least `least` throughout; if not, it nowhere is.
    fn is_reached(&mut self, region: Region, bound: &Fraction, least: i64) -> Outcome<bool> {
        match self.is_integer(bound)? {
            true => {
                self.telescoper.regions.is_positive(region, &(bound - Fraction::from(least - 1)))
            }
            false => beyond("a bound is no integer"),
        }
    }

    pub(super) fn is_integer(&self, value: &Fraction) -> Outcome<bool> {
        Ok(self.telescoper.regions.linear(value)?.1.to_i64().is_some())
    }

    /// The lower bound, and how far above it the last integer of the range lies.
    pub(super) fn extent(
        &self,
        range: &Range,
        scope: &Scope,
    ) -> Outcome<(Fraction, Option<Fraction>)> {
        let lower = scope.indices.apply(&range.lower)?;
        if !self.is_integer(&lower)? {
            return beyond("a lower bound is no integer");
        }
        let last = |upper| self.telescoper.regions.floor(&(scope.indices.apply(upper)? - &lower));
        Ok((lower.clone(), range.upper.as_ref().map(last).transpose()?))
    }

    /// No denominator may vanish where the regulator does, or the expansion would change.
    pub(super) fn rational(
        &mut self,
        region: Region,
        value: Fraction,
        power: i64,
        into: &mut Factors,
    ) -> Outcome<()> {
        if value.is_zero() {
            return if power == 0 { Ok(()) } else { into.vanish(power) };
        }
        let value = value.pow(power);
        let denominator = value.denominator().split(Var::EP).0;
        self.telescoper
            .regions
            .avoid(region, &denominator.coefficient(denominator.valuation().unwrap_or(0)))?;
        into.rational *= value;
        Ok(())
    }

    pub(super) fn power(
        &mut self,
        region: Region,
        base: Fraction,
        exponent: Fraction,
        into: &mut Factors,
    ) -> Outcome<()> {
        if let Some(power) = exponent.to_i64().filter(|power| power.abs() <= 1000) {
            return self.rational(region, base, power, into);
        }
        if self.telescoper.regions.holds_index(&base) {
            return beyond("a power has an index in its base, and its exponent is no integer");
        }
        if base.is_zero() {
            let is_positive = self.is_reached(region, &exponent, 1)?;
            return into.vanish(if is_positive { 1 } else { -1 });
        }
        let (head, small) = head_and_small(&exponent)?;
        let regions = &self.telescoper.regions;
        if regions.holds_index(&small.denominator()) {
            return beyond("an exponent is not linear in the indices");
        }
        let indices = small.variables().filter(|&var| regions.is_index(var));
        let small = indices.fold(small.clone(), |it, var| it.at(var, 0).unwrap_or_default());
        let rest = regions.slopes(&head)?.1 + small;
        into.powers.add_term(base.clone(), exponent - &rest);
        into.times_constant(&self.direct.value(&Tree::Power(base, rest), &Bindings::default())?);
        Ok(())
    }

    fn finite_product(
        &mut self,
        range: &Range,
        factor: &Fraction,
        power: i64,
        scope: &Scope,
        into: &mut Factors,
    ) -> Outcome<()> {
        let (region, (lower, Some(last))) = (scope.region, self.extent(range, scope)?) else {
            return beyond("an infinite product");
        };
        if !self.is_reached(region, &last, 0)? {
            return Ok(());
        }
        // The factors from 1 to `count`.
        let (count, k) = (last + Fraction::one(), Fraction::var(Var::N) + lower - Fraction::one());
        let (up, down) = scope.indices.with(range.index, k).apply(factor)?.split(Var::N);
        self.power(region, up.leading() / down.leading(), &count * Fraction::from(power), into)?;
        for (poly, sign) in
            [(up, power), (down, -power)].into_iter().filter(|(poly, _)| poly.degree() > 0)
        {
            for (factor, multiplicity) in poly.factor() {
                let ratio = factor.to_fraction(Var::N);
                if factor.degree() == 1 {
                    self.pochhammer(
                        region,
                        factor.evaluate(&Fraction::one()),
                        count.clone(),
                        sign * multiplicity,
                        into,
                    )?;
                } else if ratio.depends_on(Var::EP) || self.telescoper.regions.holds_index(&ratio) {
                    return beyond(
                        "a factor of a product is not linear, and holds the regulator or an outer index",
                    );
                } else {
                    let (rational, product) = hypergeometric(&ratio.pow(sign * multiplicity))?;
                    into.parts.push(Part::Form(
                        self.at(region, Expr::from(product).scaled(&rational), &count)?,
                        None,
                    ));
                }
            }
        }
        Ok(())
    }
}
