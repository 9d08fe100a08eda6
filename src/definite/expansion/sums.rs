//! A definite sum: the terms in the margins one by one, and those between by telescoping.
//!
//! Where a factor changes its sign inside the range, as `Binomial[n,k]` does beyond n, the range is
//! cut there. No identity is carried across such a point, nor across a pole.

use super::exchange::exchanged;
use super::majorant::mixes_orders;
use super::regulated::orders_that_show_growth;
use super::{Expander, Scope};
use crate::direct::pole_at;
use crate::forms::{Expansion, Region};
use crate::input::{Ending, Outcome, Stop, Sum, Tree, beyond};
use crate::telescoping::{NaturalSum, has_cutoff};
use sumflow_algebra::{Fraction, Var};
use sumflow_diagnostic::limits;

/// How often a range is cut.
const CUTS: usize = 12;
/// Classes of residues that a range is taken apart into.
const MODULUS: i64 = 12;
/// How far past the wanted powers the first term of an infinite sum is sought.
const SEARCH: usize = 4;

/// The terms of a sum whose index is `start + step*k`, for k from 0 to `last`.
#[derive(Clone)]
struct Stretch<'s> {
    sum: &'s Sum,
    body: &'s [&'s Tree],
    scope: &'s Scope,
    start: Fraction,
    step: i64,
    last: Option<Fraction>,
    precision: i64,
    cuts: usize,
}

impl Stretch<'_> {
    fn index(&self, k: &Fraction) -> Fraction {
        &self.start + k * Fraction::from(self.step)
    }

    fn at(&self, k: &Fraction) -> Scope {
        Scope {
            indices: self.scope.indices.with(self.sum.range.index, self.index(k)),
            ..*self.scope
        }
    }

    fn part(&self, first: &Fraction, step: i64, last: Option<Fraction>) -> Self {
        Stretch {
            start: self.index(first),
            step: self.step * step,
            last,
            cuts: self.cuts + 1,
            ..self.clone()
        }
    }
}

impl Expander {
    /// The sum of the product of `body`.
    pub(super) fn sum(
        &mut self,
        sum: &Sum,
        body: &[&Tree],
        scope: &Scope,
        precision: i64,
    ) -> Outcome<Expansion> {
        let (start, last) = self.extent(&sum.range, scope)?;
        let whole = Stretch { sum, body, scope, start, step: 1, last, precision, cuts: 0 };
        let mut total = self.natural(&whole).transpose().unwrap_or_else(|| self.stretch(&whole));
        if total.as_ref().is_err_and(Stop::is_undecided)
            && !self.is_exchanged
            && let Some(tree) = exchanged(sum, body)
        {
            self.is_exchanged = true;
            total = self.expand(&tree, scope, precision).or(total);
            self.is_exchanged = false;
        }
        if total.as_ref().is_ok_and(Expansion::is_open) {
            self.open = sum.place.or(self.open);
        }
        total.map_err(|stop| sum.place.into_iter().fold(stop, |stop, place| stop.at(place, "sum")))
    }

    /// The sum, if its bounds are natural and it holds only the outermost index.
    fn natural(
        &mut self,
        Stretch { sum, body, scope, .. }: &Stretch,
    ) -> Outcome<Option<Expansion>> {
        let regions = &self.telescoper.regions;
        let region = regions
            .chain(scope.region)
            .last()
            .filter(|&it| regions[it].upper.is_none() && !self.is_majorant);
        match region
            .and_then(|it| Some((it, NaturalSum::in_scope(&sum.range, body, &scope.indices)?)))
        {
            Some((region, sum)) => Ok(self.telescoper.natural(region, &sum)?.map(Expansion::from)),
            None => Ok(None),
        }
    }

    fn stretch(&mut self, stretch: &Stretch) -> Outcome<Expansion> {
        let (outer, one) = (stretch.scope.region, Fraction::one());
        match &stretch.last {
            Some(last) if last.as_rational().is_some() => {
                let Some(last) = last.to_i64().filter(|last| *last <= limits::INDEX) else {
                    return beyond("a bound is too large");
                };
                return self.terms(stretch, (0..=last).map(Fraction::from));
            }
            Some(last) if !self.telescoper.regions.is_positive(outer, &(last + &one))? => {
                return Ok(Expansion::default());
            }
            _ => {}
        }
        let region = self.telescoper.regions.child(outer, stretch.last.clone())?;
        let var = self.telescoper.regions.index(region);
        let parts = match self.telescope(stretch, region) {
            Err(Stop::Split(form)) if form.depends_on(var) => {
                let root = self
                    .telescoper
                    .regions
                    .floor(&(Fraction::var(var) - &form / form.derivative(var)))?;
                let after = stretch.last.as_ref().map(|last| last - &root - &one);
                for length in after.iter().chain([&root]) {
                    self.telescoper.regions.require(outer, length, -1)?;
                }
                vec![
                    stretch.part(&Fraction::zero(), 1, Some(root.clone())),
                    stretch.part(&(root + one), 1, after),
                ]
            }
            Err(Stop::Residue(own, modulus)) if own == var => {
                if modulus > MODULUS
                    || stretch.last.is_none() && stretch.sum.ending == Ending::Cutoff
                {
                    return beyond(&format!(
                        "its summand depends on the residue of the index modulo {modulus}"
                    ));
                }
                let regions = &self.telescoper.regions;
                let class = |first: Fraction| {
                    let last = |last| regions.floor(&((last - &first) / Fraction::from(modulus)));
                    Ok(stretch.part(&first, modulus, stretch.last.as_ref().map(last).transpose()?))
                };
                (0..modulus).map(Fraction::from).map(class).collect::<Outcome<_>>()?
            }
            outcome => return outcome,
        };
        if stretch.cuts >= CUTS {
            return beyond("its range has to be cut too often");
        }
        let mut total = Expansion::default();
        for part in parts {
            total.add(self.stretch(&part).map_err(|stop| match stop {
                // Divergent classes of residues may cancel.
                Stop::Diverges if part.step > stretch.step => Stop::Unbounded,
                stop => stop,
            })?);
        }
        Ok(total)
    }

    fn terms(
        &mut self,
        stretch: &Stretch,
        points: impl Iterator<Item = Fraction>,
    ) -> Outcome<Expansion> {
        let mut total = Expansion::default();
        for k in points {
            total.add(self.term(stretch, &k, Fraction::one())?);
        }
        Ok(total)
    }

    /// One term, times a rational function.
    fn term(&mut self, stretch: &Stretch, k: &Fraction, factor: Fraction) -> Outcome<Expansion> {
        let scope = stretch.at(k);
        let term = self.factors(stretch.body, &scope).and_then(|mut factors| {
            self.rational(scope.region, factor, 1, &mut factors)?;
            self.whole_product(&factors, &scope, stretch.precision)
        });
        term.map_err(|stop| pole_at(stop, stretch.sum.place, stretch.index(k).to_i64()))
    }

    fn telescope(&mut self, stretch: &Stretch, region: Region) -> Outcome<Expansion> {
        let (Stretch { sum, last, precision, .. }, outer) = (stretch, stretch.scope.region);
        let var = self.telescoper.regions.index(region);
        let scope = Scope { region, ..stretch.at(&Fraction::var(var)) };
        let mut factors =
            self.factors(stretch.body, &scope).map_err(|stop| pole_at(stop, sum.place, None))?;
        let (mut orders, mut subtracted) = (1, None);
        let is_at_risk = last.is_none() && sum.ending != Ending::Uniform && !self.is_majorant;
        if last.is_none() && !self.is_majorant {
            let is_written = sum.place.is_some() && sum.ending == Ending::Converges;
            orders = if is_at_risk { orders_that_show_growth(&factors, var)? } else { 1 };
            subtracted = self.subtract_growth(region, &mut factors, is_written)?;
        }
        let (mut constant, mut summand) = self.product(&factors, &scope, *precision)?;
        // The sum of terms that vanish with the regulator is small only if it converges.
        for _ in (0..SEARCH).filter(|_| last.is_none()) {
            if let (Some(lowest), Some(first)) = (constant.lowest(), summand.lowest())
                && summand.precision.is_some_and(|own| own < first + orders)
            {
                (constant, summand) = self.product(&factors, &scope, lowest + first + orders)?;
            }
        }
        let mut sums = Vec::new();
        for (power, form) in &summand.orders {
            sums.push((*power, self.telescoper.antidifference(region, form)?));
        }

        let (low, high) =
            (self.telescoper.regions[region].low, self.telescoper.regions[region].high);
        let upper = last.as_ref().map(|last| last - Fraction::from(high));
        if let Some(upper) = &upper {
            self.telescoper.regions.require(outer, upper, low - 1)?;
        }
        let ends =
            last.iter().flat_map(|last| (0..high).map(move |back| last - Fraction::from(back)));
        let mut total = self.terms(stretch, (0..low).map(Fraction::from).chain(ends))?;
        if let Some(multiplier) = subtracted {
            total.add(self.term(
                stretch,
                &low.into(),
                -multiplier.at(var, low).ok_or(Stop::Pole)?,
            )?);
        }
        let diverges = || match !factors.parts.is_empty() && sum.body.mentions(Var::EP) {
            true => Stop::Beyond("it diverges where the regulator vanishes".into()),
            false => Stop::Diverges,
        };
        let mut orders = Vec::new();
        for (power, antidifference) in sums {
            let form = match self.telescoper.between(
                outer,
                &antidifference,
                (low - 1, upper.as_ref()),
                sum.ending,
            ) {
                // Without outer indices, the part that has no limit is the whole.
                Err(Stop::Unbounded)
                    if self.telescoper.regions[outer].depth == 0
                        && sum.ending == Ending::Converges =>
                {
                    return Err(diverges());
                }
                form => form?,
            };
            if last.is_none() && sum.ending != Ending::Cutoff && has_cutoff(&form) {
                return Err(diverges());
            }
            orders.push((power, form));
        }
        if is_at_risk && mixes_orders(&factors, var) {
            self.prove_uniform(&factors, &scope, sum.range.index)?;
        }
        let middle = Expansion::new(orders, summand.precision);
        total.add(constant.times(&middle, *precision, &mut self.telescoper.algebra)?);
        Ok(total)
    }
}
