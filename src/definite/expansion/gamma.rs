//! Gamma functions of the indices and the regulator.
//!
//! Pochhammer[a + u, m] = Pochhammer[a, m] Exp[-Sum[(-u)^j/j Sum[1/(k + a - 1)^j, {k, 1, m}], {j, 1, Infinity}]],
//! so a product of them takes one exponential. A negative argument is reflected first.

use super::Expander;
use super::factors::Factors;
use crate::forms::{Expansion, Form, Region, geometric, rational};
use crate::input::{Level, Outcome, Stop, beyond, offset_and_rest, sign};
use crate::telescoping::hypergeometric;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::functions::Functions;
use sumflow_constants::series;
use sumflow_sums::Expr;

/// The distance of an argument from its linear part. A rational factor has that degree.
const OFFSET: i64 = 200;

/// Gamma[start + count]/Gamma[start], for a start that is no integer.
pub(super) fn rising(start: &Fraction, count: i64) -> Fraction {
    let factors = (count.min(0)..count.max(0)).map(|k| start + Fraction::from(k));
    factors.product::<Fraction>().pow(count.signum())
}

/// The value where the regulator vanishes, and the rest.
pub(super) fn head_and_small(value: &Fraction) -> Outcome<(Fraction, Fraction)> {
    match value.at(Var::EP, 0) {
        Some(head) => Ok((head.clone(), value - head)),
        None => beyond("an argument or a base has a pole in the regulator"),
    }
}

impl Expander {
    /// (Gamma[argument]^own)^power, where a pole of Gamma is a zero if `own` is negative.
    pub(super) fn gamma(
        &mut self,
        region: Region,
        argument: &Fraction,
        (own, power): (i64, i64),
        into: &mut Factors,
    ) -> Outcome<()> {
        let (linear, constant) = self.telescoper.regions.linear(argument)?;
        if linear.is_zero() {
            into.times_constant(&self.direct.gamma(argument, own)?.pow(power)?);
            return Ok(());
        }
        let ((offset, rest), total) = (offset_and_rest(&constant)?, own * power);
        if offset.abs() > OFFSET {
            return beyond("an argument is too far from its index");
        }
        let is_positive = self.telescoper.regions.is_positive(region, &linear)?;
        if rest.is_one() {
            let (side, least) = if is_positive { (argument.clone(), 1) } else { (-argument, 0) };
            self.telescoper.regions.require(region, &side, least)?;
            if !is_positive {
                return if own > 0 { Err(Stop::Pole) } else { into.vanish(power) };
            }
        }
        self.rational(region, rising(&(&linear + &rest), offset), total, into)?;
        into.times_constant(&self.direct.gamma(&rest, total)?);
        if is_positive {
            *into.rising.entry((rest, linear)).or_default() += total;
            return Ok(());
        }
        // Gamma[a - m] = (-1)^m Gamma[a] Gamma[1 - a]/Gamma[1 - a + m].
        let mirror = Fraction::one() - rest;
        into.times_constant(&self.direct.gamma(&mirror, total)?);
        into.powers.add_term(sign(total), linear.clone());
        self.gamma(region, &(mirror - linear), (-total, 1), into)
    }

    pub(super) fn pochhammer(
        &mut self,
        region: Region,
        start: Fraction,
        count: Fraction,
        power: i64,
        into: &mut Factors,
    ) -> Outcome<()> {
        if let Some(count) = count.to_i64().filter(|count| count.abs() <= OFFSET) {
            let mut factors = (count.min(0)..count.max(0)).map(|k| &start + Fraction::from(k));
            return factors.try_for_each(|factor| {
                self.rational(region, factor, power * count.signum(), into)
            });
        }
        let (end, one) = (&start + &count, Fraction::one());
        let are_integers = self.is_integer(&start)? && self.is_integer(&count)?;
        if are_integers && !self.telescoper.regions.is_positive(region, &start)? {
            self.power(region, sign(power), count, into)?;
            self.gamma(region, &(&one - start), (1, power), into)?;
            return self.gamma(region, &(one - end), (-1, power), into);
        }
        self.gamma(region, &end, (1, power), into)?;
        self.gamma(region, &start, (-1, power), into)
    }

    pub(super) fn binomial(
        &mut self,
        region: Region,
        top: Fraction,
        count: Fraction,
        power: i64,
        into: &mut Factors,
    ) -> Outcome<()> {
        let above = &count + Fraction::one();
        if self.is_integer(&count)? && !self.telescoper.regions.is_positive(region, &above)? {
            return into.vanish(power);
        }
        self.gamma(region, &above, (-1, power), into)?;
        self.pochhammer(region, top - &count + Fraction::one(), count, power, into)
    }

    /// (2m)!! = 2^m m!, and (2m - 1)!! = 2^m Pochhammer[1/2, m].
    pub(super) fn double_factorial(
        &mut self,
        region: Region,
        argument: Fraction,
        power: i64,
        into: &mut Factors,
    ) -> Outcome<()> {
        let (half, one) = (Fraction::ratio(1, 2), Fraction::one());
        let (start, count) = match self.is_integer(&(&argument * &half))? {
            true => (one, argument * half),
            false if self.is_integer(&argument)? => (half.clone(), (argument + one) * half),
            false => return beyond("the argument of a double factorial is no integer"),
        };
        self.power(region, Fraction::from(2).pow(power), count.clone(), into)?;
        self.pochhammer(region, start, count, power, into)
    }

    /// Sum[1/(k + offset)^weight, {k, 1, bound}].
    fn power_sum(
        &mut self,
        region: Region,
        offset: &Fraction,
        weight: i64,
        bound: &Fraction,
    ) -> Outcome<Form> {
        let rational = (Fraction::var(Var::N) + offset).pow(-weight);
        self.nested(region, &[Level { weight: Fraction::one(), rational, is_strict: false }], bound)
    }

    /// The Pochhammer symbols and the powers of a product, to this many terms.
    pub(super) fn gamma_functions(
        &mut self,
        factors: &Factors,
        region: Region,
        terms: i64,
    ) -> Outcome<Expansion> {
        let (mut leading, mut exponent) = (rational(Fraction::one()), Expansion::default());
        let mut ratios = std::collections::BTreeMap::<&Fraction, Fraction>::new();
        let term = |small: &Fraction, j: i64| small.pow(j) * sign(j + 1) / Fraction::from(j);
        for ((start, count), &power) in &factors.rising {
            let (head, small) = head_and_small(start)?;
            let offset = head - Fraction::one();
            *ratios.entry(count).or_insert_with(Fraction::one) *=
                (Fraction::var(Var::N) + &offset).pow(power);
            for j in (1..=terms).filter(|_| !small.is_zero()) {
                let factor =
                    Expansion::of_fraction(&(term(&small, j) * Fraction::from(power)), terms);
                let sum = if j < terms {
                    self.power_sum(region, &offset, j, count)?.into()
                } else {
                    Expansion::one()
                };
                exponent.add(factor.times(&sum, terms, &mut self.telescoper.algebra)?);
            }
        }
        for (count, ratio) in ratios.into_iter().filter(|(_, ratio)| !ratio.is_one()) {
            let (rational, product) = hypergeometric(&ratio)?;
            let form = self.at(region, Expr::from(product).scaled(&rational), count)?;
            leading = self.telescoper.algebra.multiply(&leading, &form)?;
        }
        for (base, whole) in factors.powers.iter() {
            let ((head, small), (linear, rest)) = (head_and_small(base)?, head_and_small(whole)?);
            if head.is_zero() {
                return beyond("the base of a power vanishes with the regulator");
            }
            for j in (1..=terms).filter(|_| !small.is_zero()) {
                exponent.add(Expansion::of_fraction(&(term(&(&small / &head), j) * whole), terms));
            }
            if !rest.is_zero() {
                let head = series::rational(head.clone());
                let Some(logarithm) = Functions::new(terms).logarithm(&head, Default::default())?
                else {
                    return beyond("the base of a power has no known logarithm");
                };
                exponent.add(Expansion::of_series(&series::scaled(&logarithm, &rest), terms));
            }
            let own = geometric(&head, &linear, self.telescoper.regions[region].depth)?;
            leading = self.telescoper.algebra.multiply(&leading, &own)?;
        }
        let algebra = &mut self.telescoper.algebra;
        exponent.exponential(terms, algebra)?.times(&leading.into(), terms, algebra)
    }

    /// PolyGamma[r, a + m] = PolyGamma[r, a] + (-1)^r r! Sum[1/(k + a - 1)^(r+1), {k, 1, m}], and
    /// PolyGamma[r, a - m] = PolyGamma[r, a] + r! Sum[1/(k - a)^(r+1), {k, 1, m}].
    pub(super) fn polygamma(
        &mut self,
        order: i64,
        argument: &Fraction,
        region: Region,
        precision: i64,
    ) -> Outcome<Expansion> {
        let (linear, constant) = self.telescoper.regions.linear(argument)?;
        let ((offset, rest), one) = (offset_and_rest(&constant)?, Fraction::one());
        let steps = linear + Fraction::from(offset);
        let factorial: Fraction = (1..=order).map(Fraction::from).product();
        let (base, count, shift, mut factor) =
            match self.telescoper.regions.is_positive(region, &(&steps + &one))? {
                true => (rest.clone(), steps, rest - one, factorial * sign(order)),
                false => (&rest - &one, -steps - &one, one - rest, factorial),
            };
        let constant = self.direct.polygamma(order, &base)?;
        let mut total = Expansion::of_series(&self.direct.series(&constant, precision)?, precision);
        let (head, small) = head_and_small(&shift)?;
        for j in 0..if small.is_zero() { 1 } else { precision } {
            let sum = self.power_sum(region, &head, order + 1 + j, &count)?.into();
            total.add(Expansion::of_fraction(&factor, precision).times(
                &sum,
                precision,
                &mut self.telescoper.algebra,
            )?);
            factor *= -&small * Fraction::ratio(order + 1 + j, j + 1);
        }
        if !small.is_zero() {
            total.add(Expansion::tail(precision));
        }
        Ok(total)
    }
}
