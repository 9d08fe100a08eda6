//! Proves that an infinite sum may be expanded term by term, where no order of its summand bounds
//! the later ones.
//!
//! On a small circle around a vanishing regulator, a product of Gamma functions and linear factors
//! is at most a constant times the size of its leading order, times an arbitrarily small power of
//! the indices. That power also covers logarithms. Replacing each term of each inner sum by that
//! size gives a majorant without the regulator. Its terms are powers and Gamma functions, so if its
//! sum converges, it still does with the small power. Then the sum converges uniformly on the
//! circle, and by Cauchy's formula its orders are the sums of the summand's orders.

use super::factors::{Factors, Part};
use super::gamma::head_and_small;
use super::regulated::ratio;
use super::{Expander, Scope};
use crate::forms::{Expansion, Region, constant, index, rational};
use crate::input::{Ending, Level, Outcome, Stop, Sum, Tree, beyond};
use crate::telescoping::{Growth, has_cutoff};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::relations::named;

/// The highest power of an index in the bound on a difference.
const DECAY: i64 = 12;

fn unproved<T>() -> Outcome<T> {
    beyond("it is not proved to converge uniformly for small values of the regulator")
}

/// Whether a later order of a summand in this index may grow faster than the first.
pub(super) fn mixes_orders(factors: &Factors, var: Var) -> bool {
    let in_part = |part: &Part| match part {
        Part::Plus(terms) | Part::Either(terms) => terms.iter().any(|it| it.mentions(Var::EP)),
        Part::Sum(_, body) => body.iter().any(|factor| factor.mentions(Var::EP)),
        Part::Integrated(sums, ..) => sums.mentions(Var::EP),
        Part::Moment(_) => true,
        Part::Form(..) | Part::PolyGamma(..) => false,
    };
    let in_power = |(base, exponent): (&Fraction, &Fraction)| {
        exponent.depends_on(var) && (base.depends_on(Var::EP) || exponent.depends_on(Var::EP))
    };
    factors.parts.iter().any(in_part) || factors.powers.iter().any(in_power)
}

/// Whether a step in the index changes a tree by no more than its majorant over that index.
fn is_smooth(tree: &Tree, index: Var) -> bool {
    match tree {
        _ if !tree.mentions(index) => true,
        Tree::Rational(_) | Tree::PolyGamma(..) | Tree::Nested(..) => true,
        Tree::Plus(all) | Tree::Times(all) => all.iter().all(|it| is_smooth(it, index)),
        Tree::Sum(sum) => is_smooth_sum(sum, &sum.body.factors(), index),
        _ => false,
    }
}

/// The same for the sum of a product. It does not hold for a few terms around the index, nor for
/// the tail of a geometric series.
fn is_smooth_sum(sum: &Sum, body: &[&Tree], index: Var) -> bool {
    let is_slow = |tree: &&Tree| match tree {
        Tree::Power(base, _) => base.to_i64() == Some(-1),
        _ => matches!(tree, Tree::Rational(_) | Tree::PolyGamma(..) | Tree::Nested(..)),
    };
    let is_long =
        !sum.range.lower.depends_on(index) || sum.range.upper.is_none() && body.iter().all(is_slow);
    is_long && !body.iter().any(|it| it.mentions(index))
}

/// Whether a tree is a series in 1/k and Log[k], which has one sign at large k, and the regulator
/// adds no more than O(1/k) to it.
fn is_sharp(tree: &Tree, k: Var) -> bool {
    let is_fixed = |tree: &Tree| !tree.mentions(Var::EP);
    match tree {
        _ if !tree.mentions(k) => is_fixed(tree),
        Tree::Rational(_) => is_fixed(tree),
        Tree::PolyGamma(_, argument) => argument.derivative(k).to_i64() > Some(0),
        Tree::Nested(levels, _) => levels.iter().all(|level| level.weight.is_one()),
        Tree::Plus(terms) => terms.iter().all(|it| is_sharp(it, k)),
        Tree::Times(all) => {
            let moving = all.iter().filter(|it| it.mentions(k)).count();
            all.iter().all(|it| is_sharp(it, k)) && (moving == 1 || is_fixed(tree))
        }
        _ => false,
    }
}

impl Expander {
    /// For a sum over the region's innermost index, which its trees call `written`.
    pub(super) fn prove_uniform(
        &mut self,
        factors: &Factors,
        scope: &Scope,
        written: Var,
    ) -> Outcome<()> {
        let (region, open) = (scope.region, self.open);
        let (var, outer) =
            (self.telescoper.regions.index(region), self.telescoper.regions[region].parent);
        // By Abel's summation, an alternating sum converges if that of the differences does.
        let own = ratio(&Factors { parts: Vec::new(), ..factors.clone() }, var);
        let growth = own.and_then(|own| Growth::of_ratio(&own.swapped(var, Var::N)).ok());
        let alternates = growth.is_some_and(|it| it.base == Fraction::from(-1))
            && factors.parts.iter().all(|part| match part {
                Part::Plus(terms) => terms.iter().all(|it| is_smooth(it, written)),
                Part::Sum(sum, body) => is_smooth_sum(sum, body, written),
                part => matches!(part, Part::Form(..) | Part::PolyGamma(..)),
            });
        // The terms of such a factor may cancel, so its own leading order bounds it better.
        let (mut factors, mut sharp) = (factors.clone(), rational(Fraction::one()));
        for part in std::mem::take(&mut factors.parts) {
            match part {
                Part::Plus(terms) if terms.iter().all(|it| is_sharp(it, written)) => {
                    let mut own = self.part(&part, scope, 1)?.orders.remove(&0).unwrap_or_default();
                    if terms.iter().any(|it| it.mentions(Var::EP)) {
                        // A name keeps it from cancelling.
                        own.extend(constant(
                            named("remainder").scaled(&Fraction::var(var).pow(-1)),
                        ));
                    }
                    sharp = self.telescoper.algebra.multiply(&sharp, &own)?;
                }
                part => factors.parts.push(part),
            }
        }
        self.is_majorant = true;
        let sum = self.majorant(&factors, scope).and_then(|mut bound| {
            let bound = bound.orders.remove(&0).unwrap_or_default();
            let bound = self.telescoper.algebra.multiply(&bound, &sharp)?;
            let bound = bound.scaled(&Fraction::var(var).pow(-i64::from(alternates)));
            let sum = self.telescoper.antidifference(region, &bound)?;
            let below = self.telescoper.regions[region].low - 1;
            self.telescoper.between(outer, &sum, (below, None), Ending::Converges)
        });
        (self.is_majorant, self.open) = (false, open);
        match sum {
            Ok(sum) if !has_cutoff(&sum) => Ok(()),
            Err(stop @ (Stop::Split(_) | Stop::Residue(..))) => Err(stop),
            _ => unproved(),
        }
    }

    pub(super) fn majorant(&mut self, factors: &Factors, scope: &Scope) -> Outcome<Expansion> {
        if factors.constant.is_zero() {
            return Ok(Expansion::default());
        }
        let is_number =
            |value: &Fraction| value.at(Var::EP, 0).is_some_and(|it| it.as_rational().is_some());
        if !factors.rising.keys().map(|it| &it.0).chain(factors.powers.keys()).all(is_number) {
            return unproved();
        }
        let mut sizes = Factors { powers: Default::default(), ..factors.clone() };
        for (base, exponent) in factors.powers.iter() {
            let ((base, small), (linear, rest)) =
                (head_and_small(base)?, head_and_small(exponent)?);
            sizes.powers.add_term(base.clone().max(-base), linear);
            // The regulator moves the base of such a power, by less than this.
            if !small.is_zero() || !rest.is_zero() {
                let indices = (0..self.telescoper.regions[scope.region].depth).map(index);
                let moving = Vec::from_iter(indices.filter(|&var| exponent.depends_on(var)));
                let regions = &self.telescoper.regions;
                if moving.iter().any(|&var| regions.holds_index(&exponent.derivative(var))) {
                    return unproved();
                }
                sizes
                    .powers
                    .add_term(Fraction::ratio(17, 16), moving.into_iter().map(Fraction::var).sum());
            }
        }
        let leading = self.gamma_functions(&sizes, scope.region, 1)?.orders.remove(&0);
        let size = rational(self.size(scope.region, &factors.rational)?);
        let mut bound = self.telescoper.algebra.multiply(&leading.unwrap_or_default(), &size)?;
        let is_slow = |level: &Level| {
            level.weight.as_rational().is_some()
                && level.weight.pow(2) <= Fraction::one()
                && level.rational.degree(Var::N) < Some(0)
        };
        for part in &factors.parts {
            match part {
                Part::PolyGamma(..) => {}
                Part::Form(_, Some(levels)) if levels.iter().all(is_slow) => {}
                Part::Form(..) | Part::Moment(_) => return unproved(),
                part => {
                    if let Part::Sum(sum, body) = part
                        && let Some(own) = self.difference(sum, body, scope)
                    {
                        bound = bound.scaled(&own);
                        continue;
                    }
                    let own = self.part(part, scope, 1)?.orders.remove(&0).unwrap_or_default();
                    bound = self.telescoper.algebra.multiply(&bound, &own)?;
                }
            }
        }
        Ok(bound.into())
    }

    /// A bound on Sum[(-1)^j Binomial[m, j] r(j), {j, first, m}] that keeps the signs of its terms.
    ///
    /// From j = 0, the partial fraction 1/(j - a) of r gives m!/Pochhammer[-a, m + 1], which grows
    /// like m^a. Its derivatives in a bring logarithms, and a polynomial gives 0 at large m. A term
    /// j that is left out counts as a pole at j.
    fn difference(&mut self, sum: &Sum, body: &[&Tree], scope: &Scope) -> Option<Fraction> {
        let (j, own) = (sum.range.index, Fraction::var(Var::N));
        let (first, top) =
            (sum.range.lower.to_i64().filter(|it| *it >= 0)?, sum.range.upper.as_ref()?);
        let (mut r, mut binomials, mut signs) = (Fraction::one(), 0, 0);
        for tree in body {
            match tree {
                Tree::Rational(value) => r *= value,
                Tree::Binomial(m, count) if m == top && *count == Fraction::var(j) => {
                    binomials += 1
                }
                Tree::Power(base, exponent) if base.to_i64() == Some(-1) => {
                    signs += exponent.derivative(j).to_i64()? % 2
                }
                _ => return None,
            }
        }
        let m = scope.indices.apply(top).ok()?;
        (binomials == 1 && signs % 2 != 0 && self.is_integer(&m).ok()?).then_some(())?;
        let (mut outer, mut power) = (Fraction::one(), (first > 0).then(|| first - 1));
        for (factor, count) in scope.indices.with(j, own).apply(&r).ok()?.factor().1 {
            if !factor.depends_on(Var::N) {
                outer *= factor.pow(count);
            } else if self.telescoper.regions.holds_index(&factor) {
                return None;
            } else if count < 0 {
                let slope = factor.derivative(Var::N);
                slope.as_rational()?;
                let offset = (factor.at(Var::N, 0)? / slope).at(Var::EP, 0)?;
                power = power.max(Some(-offset.as_rational()?.floor().to_i64()?));
            }
        }
        let power = power.unwrap_or(0).max(-DECAY);
        let decay = (power <= DECAY).then(|| (m + Fraction::one()).pow(power))?;
        Some(self.size(scope.region, &outer).ok()? * decay)
    }

    /// A rational function that is positive in the region, and bounds this one up to a constant.
    fn size(&mut self, region: Region, value: &Fraction) -> Outcome<Fraction> {
        let (regions, mut size) = (&mut self.telescoper.regions, Fraction::one());
        for (factor, power) in value.factor().1 {
            if !regions.holds_index(&factor) {
                continue;
            }
            let (head, small) = head_and_small(&factor)?;
            let is_plain =
                !regions.holds_index(&small) && head.variables().all(|it| regions.is_index(it));
            let is_linear = is_plain && regions.slopes(&head).is_ok();
            let has_one_sign = head.terms().iter().all(|(c, _)| !c.is_negative());
            let own = if is_plain && has_one_sign && power > 0 && !small.is_zero() {
                // The factor does not vanish where its head does.
                head + Fraction::one()
            } else if is_plain && has_one_sign
                || is_linear && regions.make_at_least(region, &head, 1)?
            {
                head
            } else if is_linear && regions.make_at_least(region, &-&head, 1)? {
                -head
            } else if power > 0 {
                let terms = factor.terms().into_iter().map(|(_, mut powers)| {
                    powers.retain(|it| regions.is_index(it.0));
                    Fraction::monomial(&powers)
                });
                terms.sum()
            } else {
                return if is_linear { Err(Stop::Split(head)) } else { unproved() };
            };
            size *= own.pow(power);
        }
        Ok(size)
    }
}
