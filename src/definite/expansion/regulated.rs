//! Infinite sums of hypergeometric terms that only the regulator makes finite.
//!
//! Let t(k) grow like k^a. Where a is negative enough, Sum[t, {k, m, Infinity}] is -g(m) t(m) plus
//! the sum of t - Δ(g t), for any rational g. A suitable g makes that converge near a vanishing
//! regulator too. So this is the analytic continuation, and its poles are those of g.

use super::Expander;
use super::factors::Factors;
use super::gamma::rising;
use crate::forms::Region;
use crate::input::{Outcome, Stop, beyond};
use crate::telescoping::Growth;
use sumflow_algebra::{Fraction, Var};

/// The power of the index that a summand may grow like.
const STEPS: i64 = 24;

impl Expander {
    /// Replaces t by t - Δ(g t) and returns g, if t is hypergeometric and needs it.
    /// A sum that was written must converge for some small value of the regulator.
    pub(super) fn subtract_growth(
        &mut self,
        region: Region,
        factors: &mut Factors,
        is_written: bool,
    ) -> Outcome<Option<Fraction>> {
        let (var, outer) =
            (self.telescoper.regions.index(region), self.telescoper.regions[region].parent);
        let Some(ratio) = ratio(factors, var) else { return Ok(None) };
        let growth = Growth::of_ratio(&ratio.swapped(var, Var::N)).ok();
        let Some(power) =
            growth.filter(|g| g.base.is_one() && g.power.depends_on(Var::EP)).map(|g| g.power)
        else {
            return Ok(None);
        };
        let Some(head) = power.at(Var::EP, 0) else { return Ok(None) };
        if self.telescoper.is_negative(outer, &(&head + Fraction::one()))? {
            return Ok(None);
        }
        if is_written && head.as_rational().is_some() && head > Fraction::from(-1) {
            return Err(Stop::Diverges);
        }
        let Some(steps) = head
            .as_rational()
            .and_then(|head| head.floor().to_i64())
            .filter(|steps| *steps < STEPS)
        else {
            return beyond("it diverges where the regulator vanishes");
        };
        let leading = |value: &Fraction| {
            let (up, down) = value.split(var);
            up.leading() / down.leading()
        };
        let (mut rest, mut multiplier) = (Fraction::one(), Fraction::zero());
        while let Some(degree) = rest.degree(var).filter(|degree| degree + steps >= -1) {
            let trial = (Fraction::var(var) + Fraction::one()).pow(degree + 1);
            let image = trial.shift(var, 1) * &ratio - &trial;
            let scale = leading(&rest) / leading(&image);
            rest -= image * &scale;
            multiplier += trial * scale;
        }
        let rational = std::mem::replace(&mut factors.rational, Fraction::one());
        self.rational(region, rest * rational, 1, factors)?;
        Ok(Some(multiplier))
    }
}

/// How many orders of a summand show how fast it grows. A later order that grows faster than the
/// first could bring a pole, and so change the first.
pub(super) fn orders_that_show_growth(factors: &Factors, var: Var) -> Outcome<i64> {
    let delay = |part: Fraction| {
        let order = |value: &Fraction| value.valuation(Var::EP).unwrap_or(0);
        order(&part.split(var).0.leading()) - order(&part)
    };
    if delay(factors.rational.denominator()) > 0 {
        return beyond("its expansion in the regulator is not uniform in the index");
    }
    Ok(1 + delay(factors.rational.numerator()))
}

/// t(k + 1)/t(k).
pub(super) fn ratio(factors: &Factors, var: Var) -> Option<Fraction> {
    if !factors.parts.is_empty() || factors.constant.is_zero() {
        return None;
    }
    let mut ratio = factors.rational.shift(var, 1) * factors.rational.inverse()?;
    for ((start, count), power) in &factors.rising {
        ratio *= rising(&(start + count), count.derivative(var).to_i64()?).pow(*power);
    }
    for (base, exponent) in factors.powers.iter() {
        ratio *= base.pow(exponent.derivative(var).to_i64()?);
    }
    Some(ratio)
}
