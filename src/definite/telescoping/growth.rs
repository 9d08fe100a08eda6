//! Bounds on products and nested sums at large k, up to powers of Log[k].

use super::Telescoper;
use crate::forms::Region;
use crate::input::{Outcome, beyond};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Word;

/// base^k k^power, for a rational base. The power may hold the outer indices.
/// The base 0 stands for a decay like that of 1/k!.
#[derive(Clone, Debug)]
pub(crate) struct Growth {
    pub base: Fraction,
    pub power: Fraction,
}

impl Growth {
    /// Of a term whose ratio is base (1 + power/k + ...).
    pub(crate) fn of_ratio(ratio: &Fraction) -> Outcome<Growth> {
        let (up, down) = ratio.split(Var::N);
        if up.degree() < down.degree() {
            return Ok(Growth { base: Fraction::zero(), power: Fraction::zero() });
        }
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
        if parts(word)?.iter().try_fold(true, |is_tame, part| {
            Outcome::Ok(is_tame && (part.is_bounded() || self.vanishes(region, part)?))
        })? {
            return Ok(Growth::bounded());
        }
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
        match growth.size().is_one() {
            true => self.is_negative(region, &growth.power),
            false => Ok(growth.size() < Fraction::one()),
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
        parts(word)?.iter().try_fold(true, |all, part| Ok(all && self.vanishes(region, part)?))
    }
}

/// A sum is a constant plus one part for each prefix of its word. These keep the signs of their
/// bases, since only a summand that does not alternate gains a power.
fn parts(word: &Word) -> Outcome<Vec<Growth>> {
    let Some((letter, inner)) = word.split() else { return Ok(Vec::new()) };
    let own = Growth::of_ratio(letter.product().ratio())?;
    let power = &own.power + Fraction::from(letter.rational().degree(Var::N).unwrap_or(0));
    let summed = |part: Growth| {
        let base = &own.base * part.base;
        Growth { power: &power + part.power + Fraction::from(i64::from(base.is_one())), base }
    };
    Ok(parts(inner)?.into_iter().chain([Growth::bounded()]).map(summed).collect())
}
