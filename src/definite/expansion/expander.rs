//! Expands sums of products. Each part is taken only as far as the powers beside it leave room for.

use super::factors::{Factors, Part};
use crate::direct::Direct;
use crate::forms::{Expansion, Form, Region};
use crate::input::{Bindings, Level, Outcome, Place, Stop, Tree};
use crate::telescoping::{Telescoper, verdict_on_cutoffs};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Expr;

/// A region, and the tree's indices in terms of its own.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub region: Region,
    pub indices: Bindings,
}

pub(crate) struct Expander {
    pub telescoper: Telescoper,
    pub direct: Direct,
    /// The last sum that was left without a closed form.
    pub open: Option<Place>,
    /// Whether each product stands for its majorant.
    pub(super) is_majorant: bool,
    /// Whether the order of a double sum is being exchanged.
    pub(super) is_exchanged: bool,
    at: BTreeMap<(Region, Expr, Fraction), Form>,
}

impl Expander {
    pub(crate) fn new(parameters: &[String]) -> Self {
        let (direct, open, is_majorant, is_exchanged, at) = Default::default();
        Expander {
            telescoper: Telescoper::new(parameters),
            direct,
            open,
            is_majorant,
            is_exchanged,
            at,
        }
    }

    /// The tree throughout the region, below the power `precision` as far as the input fixes that.
    pub(crate) fn expand(
        &mut self,
        tree: &Tree,
        scope: &Scope,
        precision: i64,
    ) -> Outcome<Expansion> {
        let factors = self.factors(&[tree], scope)?;
        self.whole_product(&factors, scope, precision)
    }

    pub(super) fn whole_product(
        &mut self,
        factors: &Factors,
        scope: &Scope,
        precision: i64,
    ) -> Outcome<Expansion> {
        let (constant, rest) = self.product(factors, scope, precision)?;
        constant.times(&rest, precision, &mut self.telescoper.algebra)
    }

    /// The product as a series of constants times the rest, which a sum can take by itself.
    pub(super) fn product(
        &mut self,
        factors: &Factors,
        scope: &Scope,
        precision: i64,
    ) -> Outcome<(Expansion, Expansion)> {
        if self.is_majorant {
            return Ok((Expansion::one(), self.majorant(factors, scope)?));
        }
        let lowest = self.direct.lowest(&factors.constant).zip(factors.rational.valuation(Var::EP));
        let Some((of_constant, of_rational)) = lowest else { return Ok(Default::default()) };
        let parts = self.parts(&factors.parts, scope, precision - of_constant - of_rational)?;
        let Some(of_parts) = parts.iter().map(Expansion::lowest).sum::<Option<i64>>() else {
            return Ok(Default::default());
        };
        let terms = precision - of_constant - of_rational - of_parts;
        if terms <= 0 {
            return Ok((Expansion::one(), Expansion::tail(precision - terms)));
        }
        let mut product = self.gamma_functions(factors, scope.region, terms)?;
        let mut lowest = 0;
        let rational = Expansion::of_fraction(&factors.rational, of_rational + terms);
        for part in parts.iter().chain([&rational]) {
            lowest += part.lowest().unwrap_or(0);
            product = product.times(part, lowest + terms, &mut self.telescoper.algebra)?;
        }
        let constant = self.direct.series(&factors.constant, of_constant + terms)?;
        Ok((Expansion::of_series(&constant, of_constant + terms), product))
    }

    /// Factors, each far enough for their product. A pole in one shows only once it is expanded.
    fn parts(&mut self, parts: &[Part], scope: &Scope, precision: i64) -> Outcome<Vec<Expansion>> {
        let mut found: Vec<Option<(i64, Expansion)>> = vec![None; parts.len()];
        loop {
            let mut is_done = true;
            for (i, part) in parts.iter().enumerate() {
                let others = found.iter().enumerate().filter(|(j, _)| *j != i);
                let lowest = others.filter_map(|(_, own)| own.as_ref()?.1.lowest());
                let wanted = precision - lowest.sum::<i64>();
                let is_short = |(asked, own): &(i64, Expansion)| {
                    *asked < wanted && own.precision.is_some_and(|p| p < wanted)
                };
                if found[i].as_ref().is_none_or(is_short) {
                    (found[i], is_done) = (Some((wanted, self.part(part, scope, wanted)?)), false);
                }
            }
            if is_done {
                return Ok(found.into_iter().flatten().map(|part| part.1).collect());
            }
        }
    }

    pub(super) fn part(
        &mut self,
        part: &Part,
        scope: &Scope,
        precision: i64,
    ) -> Outcome<Expansion> {
        match part {
            Part::Moment(moment) => self.moment(moment, scope, precision),
            Part::Form(form, _) => Ok(form.clone().into()),
            Part::Sum(sum, body) => self.sum(sum, body, scope, precision),
            Part::PolyGamma(order, argument) => {
                self.polygamma(*order, argument, scope.region, precision)
            }
            Part::Plus(terms) => {
                let mut total = Expansion::default();
                for term in *terms {
                    total.add(self.expand(term, scope, precision)?);
                }
                Ok(total)
            }
            Part::Integrated(sums, place, is_sole) => {
                let total = self
                    .expand(sums, scope, precision)
                    .map_err(|stop| stop.in_integral(*place, *is_sole))?;
                if total.is_open() {
                    self.open = Some(*place);
                }
                let verdict = total.orders.values().try_for_each(verdict_on_cutoffs);
                verdict.map(|()| total).map_err(|stop| stop.at(*place, "integral"))
            }
            Part::Either(trees) => {
                let mut outcome = self.expand(&trees[0], scope, precision);
                for tree in &trees[1..] {
                    if outcome.as_ref().is_err_and(Stop::is_undecided) {
                        let other = self.expand(tree, scope, precision);
                        outcome = if other.as_ref().is_err_and(Stop::is_undecided) {
                            outcome
                        } else {
                            other
                        };
                    }
                }
                outcome
            }
        }
    }

    /// An expression that is free of indices, at a linear form.
    pub(super) fn at(&mut self, region: Region, expr: Expr, bound: &Fraction) -> Outcome<Form> {
        let key = (region, expr, bound.clone());
        if let Some(known) = self.at.get(&key) {
            return Ok(known.clone());
        }
        let form = self.telescoper.at(region, &key.1, bound)?;
        self.at.insert(key, form.clone());
        Ok(form)
    }

    /// A nested sum at a linear form that is not negative.
    pub(super) fn nested(
        &mut self,
        region: Region,
        levels: &[Level],
        bound: &Fraction,
    ) -> Outcome<Form> {
        let (expr, from) = self.telescoper.rewriter.nested(levels)?;
        self.telescoper.regions.require(region, bound, from)?;
        self.at(region, expr, bound)
    }
}
