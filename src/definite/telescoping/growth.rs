//! Bounds on products and nested sums at large k, up to powers of Log[k].

use super::Telescoper;
use crate::forms::Region;
use crate::input::{Outcome, beyond};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Word;

/// base^k k^power, for a rational base. The power may hold the outer indices.
#[derive(Clone, Debug)]
pub(crate) struct Growth {
    pub base: Fraction,
    pub power: Fraction,
}

impl Growth {
    /// Of a term whose ratio is base (1 + power/k + ...).
    pub(crate) fn of_ratio(ratio: &Fraction) -> Outcome<Growth> {
        let (up, down) = ratio.split(Var::N);
        let base = up.leading() / down.leading();
        if up.degree() != down.degree() || base.as_rational().is_none() {
            return beyond("the growth of its summand is no power of a rational number");
        }
        let next = |poly: sumflow_algebra::Poly| poly.monic().coefficient(poly.degree() - 1);
        Ok(Growth { base, power: next(up) - next(down) })
    }

    pub(super) fn size(&self) -> Fraction {
        self.base.clone().max(-&self.base)
    }

    fn bounded() -> Growth {
        Growth { base: Fraction::one(), power: Fraction::zero() }
    }

    pub(super) fn is_bounded(&self) -> bool {
        self.base.is_one() && self.power.is_zero()
    }
}

impl Telescoper {
    /// A bound on r(k) h(k) S_w(k), where h has this ratio.
    pub(super) fn growth(
        &mut self,
        region: Region,
        rational: &Fraction,
        ratio: &Fraction,
        word: &Word,
    ) -> Outcome<Growth> {
        let (own, inner) = (Growth::of_ratio(ratio)?, self.sum_growth(region, word)?);
        let degree = Fraction::from(rational.degree(Var::N).unwrap_or(0));
        Ok(Growth { base: own.size() * inner.base, power: own.power + degree + inner.power })
    }

    pub(super) fn sum_growth(&mut self, region: Region, word: &Word) -> Outcome<Growth> {
        let Some((letter, inner)) = word.split() else { return Ok(Growth::bounded()) };
        let mut growth = self.growth(region, letter.rational(), letter.product().ratio(), inner)?;
        if growth.base.is_one() {
            growth.power += Fraction::one();
        }
        if growth.is_bounded() || self.vanishes(region, &growth)? {
            return Ok(Growth::bounded());
        }
        match !growth.base.is_one() || self.is_negative(region, &-&growth.power)? {
            true => Ok(growth),
            false => beyond("the growth of a partial sum depends on the outer indices"),
        }
    }

    /// Whether a term with this bound tends to 0 throughout the region.
    pub(super) fn vanishes(&mut self, region: Region, growth: &Growth) -> Outcome<bool> {
        match growth.base.is_one() {
            true => self.is_negative(region, &growth.power),
            false => Ok(growth.base < Fraction::one()),
        }
    }

    /// Whether a power can be made negative throughout the region.
    pub(crate) fn is_negative(&mut self, region: Region, power: &Fraction) -> Outcome<bool> {
        match self.regions.slopes(power)?.1.as_rational() {
            Some(_) => self.regions.make_at_least(region, &-power.numerator(), 1),
            None => beyond("its convergence depends on a parameter"),
        }
    }

    /// Whether a sum is proved to converge.
    pub(super) fn converges(&mut self, region: Region, word: &Word) -> Outcome<bool> {
        let Some((letter, inner)) = word.split() else { return Ok(true) };
        let ratio = letter.product().ratio();
        let mut growth = self.growth(region, letter.rational(), ratio, inner)?;
        let alternates = Growth::of_ratio(ratio)?.base == Fraction::from(-1)
            && self.sum_growth(region, inner)?.is_bounded();
        growth.power += Fraction::from(i64::from(!alternates || growth.power > Fraction::from(-1)));
        self.vanishes(region, &growth)
    }
}
