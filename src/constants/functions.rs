//! Expansions of elementary functions and of Gamma in the regulator.
//!
//! Gamma[a + u] = Gamma[a] Exp[Sum[PolyGamma[k - 1, a] u^k/k!, {k, 1, Infinity}]], after shifting a
//! into (0, 1]. At 1 and 1/2 the polygamma values are zeta values (DLMF 5.15.2, 5.15.3).

use crate::arithmetic;
use crate::relations::{
    logarithm_of_monomial, logarithm_of_size, named, number, power_of_pi, split_pi, zeta,
};
use crate::series::{
    self, Series, as_fraction, below, exact, lowest, only_term, rational, reciprocal, scaled,
    split_constant_term, sum, tail, times,
};
use std::cell::Cell;
use sumflow_algebra::{Fraction, Var};
use sumflow_diagnostic::{Fault, Span, limits};
use sumflow_sums::{Constant, Monomial};

fn beyond(place: Span, what: &str) -> Fault {
    place.fault(format!("{what} cannot be expanded in the regulator")).unsupported()
}

pub(crate) fn factorial(k: i64) -> Fraction {
    (1..=k).map(Fraction::from).product()
}

pub(crate) fn sign(k: i64) -> Fraction {
    Fraction::from(if k % 2 == 0 { 1 } else { -1 })
}

/// c m (1 + u): a coefficient, a monomial, and a series that vanishes with the regulator.
struct Factored(Fraction, Monomial, Series);

fn factored(series: &Series, place: Span) -> Result<Option<Factored>, Fault> {
    let leading = lowest(series).map(|lowest| below(&series.value, lowest + 1)).unwrap_or_default();
    let Some((monomial, coefficient)) = only_term(&leading) else {
        return Ok(None);
    };
    let small = sum([
        times(series, &reciprocal(monomial, coefficient), place)?,
        rational(Fraction::from(-1)),
    ]);
    Ok(Some(Factored(coefficient.clone(), monomial.clone(), small)))
}

/// Expands functions of a series to a fixed number of terms.
pub struct Functions {
    terms: i64,
    cut_short: Cell<bool>,
}

impl Functions {
    /// Keeps `terms` powers of each series that does not end.
    pub fn new(terms: i64) -> Self {
        Self { terms, cut_short: Cell::new(false) }
    }

    /// Whether more terms would have taken some value further.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short.get()
    }

    /// Any integer power.
    fn integer_power(
        &self,
        base: &Series,
        exponent: &Fraction,
        place: Span,
    ) -> Result<Series, Fault> {
        if let Some(base) = as_fraction(base) {
            return arithmetic::power(&base, exponent, place).map(rational);
        }
        match exponent.to_i64().filter(|power| (-limits::DEGREE..=limits::DEGREE).contains(power)) {
            Some(power @ 0..) => series::power(base, power, place),
            Some(power) => series::power(&self.inverse(base, place)?, -power, place),
            None => {
                Err(place.fault(format!("this exponent is above the limit of {}", limits::DEGREE)))
            }
        }
    }

    /// Sum[coefficient(k) small^k, {k, 0, Infinity}], for a series that vanishes with the regulator.
    fn taylor(
        &self,
        small: &Series,
        place: Span,
        mut coefficient: impl FnMut(i64) -> Constant,
    ) -> Result<Series, Fault> {
        let mut terms = vec![exact(coefficient(0))];
        if series::lowest(small).is_some() {
            self.cut_short.set(true);
            let mut power = series::sum([rational(Fraction::one()), tail(self.terms)]);
            for k in 1..self.terms {
                power = series::sum([times(&power, small, place)?, tail(self.terms)]);
                terms.push(times(&power, &exact(coefficient(k)), place)?);
            }
            terms.push(tail(self.terms.min(small.precision.unwrap_or(self.terms))));
        }
        Ok(series::sum(terms))
    }

    /// `Pochhammer[top, count]`, or `Binomial[top, count]`, for a natural number `count`.
    pub fn factorial_power(
        top: &Series,
        count: i64,
        is_binomial: bool,
        place: Span,
    ) -> Result<Series, Fault> {
        check_factors(top, count, place)?;
        let factor = |i: i64| match is_binomial {
            true => scaled(&sum([top.clone(), rational((-i).into())]), &Fraction::ratio(1, i + 1)),
            false => sum([top.clone(), rational(i.into())]),
        };
        product(&(0..count).map(factor).collect::<Vec<_>>(), place)
    }

    /// The reciprocal.
    pub fn inverse(&self, series: &Series, place: Span) -> Result<Series, Fault> {
        match (only_term(&series.value), series.precision) {
            (None, None) if series.value.is_zero() => return Err(place.fault("division by zero")),
            (Some((monomial, coefficient)), None) => return Ok(reciprocal(monomial, coefficient)),
            _ => {}
        }
        let Some(Factored(coefficient, monomial, small)) = factored(series, place)? else {
            return Err(place
                .fault("to divide by this, its leading term must be one product of constants")
                .unsupported());
        };
        times(
            &reciprocal(&monomial, &coefficient),
            &self.taylor(&small, place, |k| number(sign(k)))?,
            place,
        )
    }

    /// The exponential.
    pub fn exponential(&self, series: &Series, place: Span) -> Result<Series, Fault> {
        let (head, small) = split_constant_term(series)
            .filter(|(head, _)| head.denominator().is_one())
            .ok_or_else(|| beyond(place, "this exponential"))?;
        let factor = self.integer_power(&exact(named("E")), &head, place)?;
        times(&factor, &self.taylor(&small, place, |k| number(factorial(k).pow(-1)))?, place)
    }

    /// The logarithm; `None` if it cannot be written in simpler constants.
    pub fn logarithm(&self, series: &Series, argument: Span) -> Result<Option<Series>, Fault> {
        if lowest(series).is_none() {
            return Err(argument.fault("the logarithm of 0 is infinite"));
        }
        if let Some(Factored(coefficient, monomial, small)) = factored(series, argument)?
            && let Some(size) =
                coefficient.as_rational().filter(|size| !size.is_negative() || monomial.is_one())
            && size.numerator().bits() + size.denominator().bits() <= limits::RADICAND_BITS
        {
            let mut head = logarithm_of_size(size);
            head.extend(logarithm_of_monomial(&monomial));
            if size.is_negative() {
                head.add_term(Monomial::named("Pi"), crate::radical::imaginary_unit(argument)?);
            }
            return self
                .taylor(&small, argument, |k| {
                    if k == 0 { head.clone() } else { number(-sign(k) / Fraction::from(k)) }
                })
                .map(Some);
        }
        Ok(None)
    }

    /// base^(r + u) = base^r Exp[u Log[base]].
    pub fn power(
        &self,
        base: impl FnOnce() -> Result<Series, Fault>,
        logarithm: impl FnOnce() -> Result<Series, Fault>,
        exponent: &Series,
        place: Span,
    ) -> Result<Series, Fault> {
        let (head, small) = split_constant_term(exponent)
            .ok_or_else(|| beyond(place, "a power with this exponent"))?;
        let value = base()?;
        let factor = match head.denominator().is_one() || as_fraction(&value).is_some() {
            true => self.integer_power(&value, &head, place)?,
            false => root_of_monomial(&value, &head, place)?,
        };
        if lowest(&small).is_none() {
            return Ok(factor);
        }
        times(&factor, &self.exponential(&times(&small, &logarithm()?, place)?, place)?, place)
    }

    /// The Gamma function.
    pub fn gamma(&self, argument: &Series, place: Span) -> Result<Series, Fault> {
        let (head, small) =
            split_constant_term(argument).ok_or_else(|| beyond(place, "Gamma at this point"))?;
        let (base, steps) = into_unit_interval(&head, place)?;
        check_factors(argument, steps.abs(), place)?;
        let at = |step: i64| sum([small.clone(), rational(&base + Fraction::from(step))]);
        let shift = product(&(steps.min(0)..steps.max(0)).map(at).collect::<Vec<_>>(), place)?;
        if lowest(&shift).is_none() {
            return Err(place.fault("Gamma has a pole here"));
        }
        let value = match base.denominator().to_i64() {
            Some(1) => number(Fraction::one()),
            Some(2) => Constant::term(power_of_pi(1).1, Fraction::one()),
            _ => named(&format!("Gamma[{base}]")),
        };
        let logarithm = self.taylor(&small, place, |k| match k {
            0 => Constant::default(),
            _ => polygamma(k - 1, &base).scaled(&factorial(k).pow(-1)),
        })?;
        let shift = if steps < 0 { self.inverse(&shift, place)? } else { shift };
        product(&[shift, exact(value), self.exponential(&logarithm, place)?], place)
    }

    /// `PolyGamma[order, point]` at a rational point, as Mathematica leaves it in a series.
    pub fn polygamma_at(
        &self,
        order: i64,
        at: &Series,
        point: Span,
    ) -> Result<Option<Series>, Fault> {
        let Some(value) = as_fraction(at).filter(|value| value.as_rational().is_some()) else {
            return Ok(None);
        };
        let (base, steps) = into_unit_interval(&value, point)?;
        let step = |step: i64| {
            arithmetic::power(&(&base + Fraction::from(step)), &Fraction::from(-order - 1), point)
        };
        let passed = arithmetic::sum(
            (steps.min(0)..steps.max(0)).map(step).collect::<Result<_, _>>()?,
            point,
        )?;
        let passed = passed * sign(order) * factorial(order) * Fraction::from(steps.signum());
        Ok(Some(sum([exact(polygamma(order, &base)), rational(passed)])))
    }

    /// `None` unless the argument vanishes with the regulator.
    pub fn trigonometric(
        &self,
        head: &str,
        argument: &Series,
        place: Span,
    ) -> Result<Option<Series>, Fault> {
        if lowest(argument).is_some_and(|lowest| lowest < 1) {
            return Ok(None);
        }
        let coefficient = |k: i64, parity| {
            number(sign(k / 2) * Fraction::from(i64::from(k % 2 == parity)) / factorial(k))
        };
        // The sine starts later, and is divided by.
        let longer = Functions::new(self.terms + lowest(argument).unwrap_or(0).min(self.terms));
        let sine = longer.taylor(argument, place, |k| coefficient(k, 1))?;
        let cosine = self.taylor(argument, place, |k| coefficient(k, 0))?;
        Ok(Some(match head {
            "Sin" => sine,
            "Cos" => cosine,
            "Csc" => self.inverse(&sine, place)?,
            _ => times(&cosine, &self.inverse(&sine, place)?, place)?,
        }))
    }
}

/// Writes a rational number as one in (0, 1] plus an integer.
fn into_unit_interval(value: &Fraction, place: Span) -> Result<(Fraction, i64), Fault> {
    let ceiling = (-value)
        .as_rational()
        .and_then(|negated| negated.floor().to_i64())
        .and_then(i64::checked_neg);
    match ceiling.filter(|ceiling| ceiling.abs() <= limits::INDEX) {
        Some(ceiling) => Ok((value - Fraction::from(ceiling - 1), ceiling - 1)),
        None => Err(place.fault(format!("this argument is beyond the limit of {}", limits::INDEX))),
    }
}

/// At a rational point in (0, 1].
pub(crate) fn polygamma(order: i64, point: &Fraction) -> Constant {
    let at_half = match point.denominator().to_i64() {
        Some(denominator @ (1 | 2)) => denominator == 2,
        _ => return named(&format!("PolyGamma[{order},{point}]")),
    };
    if order == 0 {
        let terms = [("EulerGamma", -1), ("ln2", if at_half { -2 } else { 0 })];
        return terms
            .into_iter()
            .map(|(name, factor)| (Monomial::named(name), Fraction::from(factor)))
            .collect();
    }
    let factor =
        if at_half { Fraction::from(2).pow(order + 1) - Fraction::one() } else { Fraction::one() };
    zeta(order + 1).scaled(&(-sign(order) * factorial(order) * factor))
}

/// (c Pi^k)^exponent, for an exponent that is no integer.
fn root_of_monomial(base: &Series, exponent: &Fraction, place: Span) -> Result<Series, Fault> {
    let root = only_term(&base.value).filter(|_| base.precision.is_none()).and_then(
        |(monomial, coefficient)| {
            let (halves, factor, rest) = split_pi(monomial);
            let halves = (Fraction::from(halves) * exponent)
                .to_i64()
                .filter(|halves| halves.unsigned_abs() <= limits::DEGREE as u64)?;
            (rest.is_one() && !coefficient.depends_on(Var::EP))
                .then(|| (coefficient * factor, power_of_pi(halves)))
        },
    );
    let (coefficient, (factor, monomial)) =
        root.ok_or_else(|| Fault::beyond(place, "this root"))?;
    Ok(scaled(
        &series::exact(Constant::term(monomial, factor)),
        &arithmetic::power(&coefficient, exponent, place)?,
    ))
}

/// Refuses to multiply out `count` shifts of a series.
fn check_factors(series: &Series, count: i64, place: Span) -> Result<(), Fault> {
    match count > limits::FACTORS
        && as_fraction(series).is_none_or(|value| value.as_rational().is_none())
    {
        true => {
            Err(place.fault(format!("this has more factors than the limit of {}", limits::FACTORS)))
        }
        false => Ok(()),
    }
}

/// The rational factors are multiplied apart: that is quicker, and has its own limits.
pub fn product(factors: &[Series], place: Span) -> Result<Series, Fault> {
    let plain = arithmetic::product(factors.iter().filter_map(as_fraction).collect(), place)?;
    let mut others = factors.iter().filter(|factor| as_fraction(factor).is_none());
    others.try_fold(rational(plain), |product, factor| times(&product, factor, place))
}
