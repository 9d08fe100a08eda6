//! The points at which forms hold: each index runs from 0 to a linear form in the outer ones, less
//! a margin at both ends.
//!
//! Whoever needs an inequality asks for it, and the margins grow until it is proved. They never
//! shrink, so what was found for a region stays true. A sum adds the terms in its margins exactly.

use super::index;
use crate::input::{Outcome, Stop, beyond, slot};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Word;

/// Terms that are cut off at one end of a range.
const MARGIN: i64 = 500;

/// A region, by number. The default has no index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Region(usize);

/// The innermost index lies in `low ..= upper - high`.
#[derive(Default)]
pub(crate) struct Bounds {
    pub parent: Region,
    /// The number of indices.
    pub depth: usize,
    pub upper: Option<Fraction>,
    pub low: i64,
    pub high: i64,
}

pub(crate) struct Regions {
    bounds: Vec<Bounds>,
    /// How many parameters are no indices.
    parameters: usize,
    pub(super) nonzero: BTreeSet<(Region, Fraction)>,
    pub(super) regular: BTreeSet<(Region, Word, Option<Fraction>)>,
    children: BTreeMap<(Region, Option<Fraction>), Region>,
}

impl std::ops::Index<Region> for Regions {
    type Output = Bounds;
    fn index(&self, region: Region) -> &Bounds {
        &self.bounds[region.0]
    }
}

impl Regions {
    pub(crate) fn new(parameters: usize) -> Self {
        let (nonzero, regular, children) = Default::default();
        Regions { bounds: vec![Bounds::default()], parameters, nonzero, regular, children }
    }

    /// The region with one more index.
    pub(crate) fn child(&mut self, parent: Region, upper: Option<Fraction>) -> Outcome<Region> {
        let depth = self[parent].depth + 1;
        if slot(depth - 1, self.parameters).is_none() {
            return beyond("there are too many indices and parameters");
        }
        Ok(*self.children.entry((parent, upper.clone())).or_insert_with(|| {
            self.bounds.push(Bounds { parent, depth, upper, low: 1, high: 1 });
            Region(self.bounds.len() - 1)
        }))
    }

    /// The region and those around it that have an index, innermost first.
    pub(crate) fn chain(&self, region: Region) -> impl Iterator<Item = Region> {
        let all = std::iter::successors(Some(region), |&region| Some(self[region].parent));
        all.take_while(|&region| self[region].depth > 0)
    }

    /// The innermost index.
    pub(crate) fn index(&self, region: Region) -> Var {
        index(self[region].depth - 1)
    }

    pub(crate) fn is_index(&self, var: Var) -> bool {
        var.as_parameter().is_some_and(|number| number >= self.parameters)
    }

    pub(crate) fn holds_index(&self, value: &Fraction) -> bool {
        value.variables().any(|var| self.is_index(var))
    }

    /// The innermost region whose index passes the test.
    pub(crate) fn innermost(&self, region: Region, test: impl Fn(Var) -> bool) -> Region {
        self.chain(region).find(|&region| test(self.index(region))).unwrap_or_default()
    }

    /// The rational slope in each index, innermost first, and what is free of indices.
    pub(crate) fn slopes(&self, value: &Fraction) -> Outcome<(Vec<(Var, Fraction)>, Fraction)> {
        let (mut slopes, mut rest) = (Vec::new(), value.clone());
        for var in value.variables().filter(|&var| self.is_index(var)) {
            let slope = value.derivative(var);
            if slope.as_rational().is_none() {
                return beyond("an argument, an exponent or a bound is not linear in the indices");
            }
            rest -= &slope * Fraction::var(var);
            slopes.push((var, slope));
        }
        Ok((slopes, rest))
    }

    /// A linear form in the indices with integer slopes, and what is free of them.
    pub(crate) fn linear(&self, value: &Fraction) -> Outcome<(Fraction, Fraction)> {
        let (slopes, rest) = self.slopes(value)?;
        match slopes.iter().find(|(_, slope)| !slope.denominator().is_one()) {
            Some((var, slope)) => {
                Err(Stop::Residue(*var, slope.denominator().to_i64().unwrap_or(i64::MAX)))
            }
            None => Ok((value - &rest, rest)),
        }
    }

    /// The largest integer that does not exceed a linear form.
    pub(crate) fn floor(&self, value: &Fraction) -> Outcome<Fraction> {
        let (linear, rest) = self.linear(value)?;
        match rest.as_rational() {
            Some(rest) => Ok(linear + Fraction::from(rest.floor())),
            None => beyond("a bound is no number"),
        }
    }

    /// Makes the innermost index at least `low`.
    pub(crate) fn start_at(&mut self, region: Region, low: i64) -> Outcome<()> {
        self.widen(region, false, low - self[region].low)
    }

    pub(super) fn widen(&mut self, region: Region, is_high: bool, by: i64) -> Outcome<()> {
        let bounds = &mut self.bounds[region.0];
        let margin = if is_high { &mut bounds.high } else { &mut bounds.low };
        if by > MARGIN - *margin {
            return beyond(&format!(
                "more than {MARGIN} terms at the end of a range are exceptional"
            ));
        }
        *margin += by.max(0);
        Ok(())
    }

    /// Makes a linear form with rational coefficients at least `least`, if margins can do that.
    pub(crate) fn make_at_least(
        &mut self,
        region: Region,
        form: &Fraction,
        least: i64,
    ) -> Outcome<bool> {
        let (mut minimum, mut outermost) = (form.clone(), None);
        for region in self.chain(region) {
            let (var, Bounds { upper, low, high, .. }) = (self.index(region), &self[region]);
            let slope = minimum.derivative(var);
            let (end, is_high) = match upper {
                _ if slope.is_zero() => continue,
                _ if slope > Fraction::zero() => (Fraction::from(*low), false),
                Some(upper) => (upper - Fraction::from(*high), true),
                None => return Ok(false),
            };
            minimum += &slope * (end - Fraction::var(var));
            outermost = Some((region, is_high, if is_high { -slope } else { slope }));
        }
        let excess = minimum - Fraction::from(least);
        match (excess.as_rational().map(|excess| excess.is_negative()), outermost) {
            (Some(true), Some((region, is_high, slope))) => {
                let steps = (excess / slope).as_rational().and_then(|steps| steps.floor().to_i64());
                self.widen(region, is_high, steps.map_or(i64::MAX, i64::saturating_neg))
                    .map(|()| true)
            }
            (is_short, _) => Ok(is_short == Some(false)),
        }
    }

    /// Whether a linear form with integer values is positive throughout; if not, it nowhere is.
    pub(crate) fn is_positive(&mut self, region: Region, form: &Fraction) -> Outcome<bool> {
        match self.make_at_least(region, form, 1)? {
            true => Ok(true),
            false if self.make_at_least(region, &-form, 0)? => Ok(false),
            false => Err(Stop::Split(form.clone())),
        }
    }

    /// Makes a linear form with integer values at least `least`.
    pub(crate) fn require(&mut self, region: Region, form: &Fraction, least: i64) -> Outcome<()> {
        match self.is_positive(region, &(form - Fraction::from(least - 1)))? {
            true => Ok(()),
            false => beyond("a bound is negative"),
        }
    }
}
