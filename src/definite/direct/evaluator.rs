//! The value of a finite tree whose indices are integers, from the definitions.

use super::atoms::{Atom, Atoms, Exact};
use crate::input::{Bindings, Failure, Level, Outcome, Place, Range, Stop, Tree};
use crate::input::{beyond, offset_and_rest, sign};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::Series;
use sumflow_constants::arithmetic::power;
use sumflow_diagnostic::{Span, limits};

/// Evaluates trees, and keeps the Gamma functions that it has met.
#[derive(Default)]
pub(crate) struct Direct {
    atoms: Atoms,
    rising: BTreeMap<(Fraction, i64), Option<Fraction>>,
}

impl Direct {
    /// No lower power of the regulator occurs in the value. `None` for 0.
    pub(crate) fn lowest(&self, value: &Exact) -> Option<i64> {
        self.atoms.lowest(value)
    }

    /// The series below the power `precision`, or all of it if it is rational.
    pub(crate) fn series(&mut self, value: &Exact, precision: i64) -> Outcome<Series> {
        self.atoms.expand(value, precision)
    }

    pub(crate) fn value(&mut self, tree: &Tree, indices: &Bindings) -> Outcome<Exact> {
        let at = |fraction: &Fraction| indices.apply(fraction);
        Ok(match tree {
            Tree::Rational(value) => at(value)?.into(),
            Tree::Value(Series { value, precision }) => {
                self.atoms.times(Atom::Value(value.clone(), *precision), Fraction::one())
            }
            Tree::Plus(terms) => {
                let mut total = Exact::default();
                for term in terms {
                    total.0.extend(self.value(term, indices)?.0);
                }
                total
            }
            Tree::Times(factors) => {
                let mut total = Exact::from(Fraction::one());
                for factor in factors {
                    total = total.times(&self.value(factor, indices)?);
                }
                total
            }
            Tree::Raised(base, power) => self.value(base, indices)?.pow(*power)?,
            Tree::Power(base, exponent) => self.power(at(base)?, at(exponent)?)?,
            Tree::Gamma(argument, power) => self.gamma(&at(argument)?, *power)?,
            Tree::Pochhammer(start, count) => self.pochhammer(at(start)?, at(count)?)?,
            Tree::Binomial(top, count) => self.binomial(at(top)?, at(count)?)?,
            Tree::DoubleFactorial(argument) => double_factorial(integer(&at(argument)?)?)?.into(),
            Tree::PolyGamma(order, argument) => self.polygamma(*order, &at(argument)?)?,
            Tree::Nested(levels, bound) => nested(levels, integer(&at(bound)?)?)?.into(),
            Tree::Product(range, factor) => {
                let factor = |k: i64| indices.with(range.index, k.into()).apply(factor);
                let factors = integers(range, indices)?.map(factor).collect::<Outcome<Vec<_>>>()?;
                factors.into_iter().product::<Fraction>().into()
            }
            Tree::Sum(sum) => {
                let blame = |stop: Stop| sum.place.into_iter().fold(stop, |s, at| s.at(at, "sum"));
                let mut total = Exact::default();
                for k in integers(&sum.range, indices).map_err(blame)? {
                    let term = self.value(&sum.body, &indices.with(sum.range.index, k.into()));
                    total
                        .0
                        .extend(term.map_err(|stop| blame(pole_at(stop, sum.place, Some(k))))?.0);
                }
                total
            }
            Tree::Integrable(exponent) => match at(exponent)? {
                a if a.as_rational().is_some() && a <= Fraction::zero() => {
                    return Err(Stop::Diverges);
                }
                _ => Fraction::one().into(),
            },
            Tree::Natural(exponent) if integer(&at(exponent)?)? < 0 => {
                return beyond("an exponent that grows with an index is negative at first");
            }
            Tree::Natural(_) => Fraction::one().into(),
            Tree::Integrated(inner, place, is_sole) => {
                self.value(inner, indices).map_err(|stop| stop.in_integral(*place, *is_sole))?
            }
            Tree::Hypergeometric(..)
            | Tree::Polylogarithm(..)
            | Tree::Integral(..)
            | Tree::Moment(_)
            | Tree::Either(_) => {
                return beyond("a logarithm or a polylogarithm of an index");
            }
        })
    }

    fn power(&mut self, base: Fraction, exponent: Fraction) -> Outcome<Exact> {
        if base.is_zero() && exponent.as_rational().is_some_and(|e| e.is_negative()) {
            return Err(Stop::Pole);
        }
        let Some(head) = exponent.at(Var::EP, 0) else {
            return beyond("an exponent has a pole in the regulator");
        };
        let factor = match head.is_zero() || base.is_one() {
            true => Fraction::one(),
            false => power(&base, &head, Span::default())?,
        };
        Ok(match head == exponent || base.is_one() {
            true => factor.into(),
            false => self.atoms.times(Atom::Power(base, exponent - head), factor),
        })
    }

    /// Gamma[start + count]/Gamma[start]; `None` at a pole.
    fn rising(&mut self, start: &Fraction, count: i64) -> Option<Fraction> {
        let multiply = || {
            let factors = (count.min(0)..count.max(0)).map(|k| start + Fraction::from(k));
            let product: Fraction = factors.product();
            if count < 0 { product.inverse() } else { Some(product) }
        };
        self.rising.entry((start.clone(), count)).or_insert_with(multiply).clone()
    }

    pub(crate) fn gamma(&mut self, argument: &Fraction, power: i64) -> Outcome<Exact> {
        let (offset, rest) = offset_and_rest(argument)?;
        match self.rising(&rest, offset) {
            None if power < 0 => Ok(Exact::default()),
            None => Err(Stop::Pole),
            Some(factor) if rest.is_one() => Ok(factor.pow(power).into()),
            Some(factor) => self.atoms.times(Atom::Gamma(rest), factor).pow(power),
        }
    }

    fn pochhammer(&mut self, start: Fraction, count: Fraction) -> Outcome<Exact> {
        Ok(match count.to_i64() {
            Some(_) => self.rising(&start, integer(&count)?).ok_or(Stop::Pole)?.into(),
            None => self.gamma(&(&start + count), 1)?.times(&self.gamma(&start, -1)?),
        })
    }

    fn binomial(&mut self, top: Fraction, count: Fraction) -> Outcome<Exact> {
        let one = Fraction::one();
        if count.to_i64().is_some_and(|count| count < 0) {
            return Ok(Exact::default());
        }
        Ok(self.gamma(&(&count + &one), -1)?.times(&self.pochhammer(top - &count + one, count)?))
    }

    pub(crate) fn polygamma(&mut self, order: i64, argument: &Fraction) -> Outcome<Exact> {
        let (offset, rest) = offset_and_rest(argument)?;
        let mut passed = Fraction::zero();
        for k in offset.min(0)..offset.max(0) {
            passed += (&rest + Fraction::from(k)).inverse().ok_or(Stop::Pole)?.pow(order + 1);
        }
        let factorial: Fraction = (1..=order).map(Fraction::from).product();
        let mut value = self.atoms.times(Atom::PolyGamma(order, rest), Fraction::one());
        value.0.extend(
            Exact::from(passed * factorial * sign(order) * Fraction::from(offset.signum())).0,
        );
        Ok(value)
    }
}

/// Says at which index a sum that somebody wrote has met a pole.
pub(crate) fn pole_at(stop: Stop, place: Option<Place>, index: Option<i64>) -> Stop {
    let (Stop::Pole, Some(place)) = (&stop, place) else { return stop };
    let at = index.map(|k| format!(", where its index is {k}")).unwrap_or_default();
    let message = format!("this sum runs across a pole{at}");
    Stop::Failed(Failure { place, message, undecided: false })
}

fn integer(value: &Fraction) -> Outcome<i64> {
    match value.to_i64() {
        Some(integer) if integer.abs() <= limits::INDEX => Ok(integer),
        Some(_) => beyond("a bound or a number of factors is too large"),
        None => beyond("a bound or a number of factors is no integer"),
    }
}

fn integers(range: &Range, indices: &Bindings) -> Outcome<RangeInclusive<i64>> {
    let Some(upper) = &range.upper else { return beyond("an infinite product") };
    let upper = indices.apply(upper)?;
    let upper = upper.as_rational().map_or(upper.clone(), |upper| upper.floor().into());
    Ok(integer(&indices.apply(&range.lower)?)?..=integer(&upper)?)
}

fn double_factorial(n: i64) -> Outcome<Fraction> {
    match n {
        -1.. => Ok((1..=n).rev().step_by(2).map(Fraction::from).product()),
        _ => (n + 2..=0)
            .step_by(2)
            .map(Fraction::from)
            .product::<Fraction>()
            .inverse()
            .ok_or(Stop::Pole),
    }
}

fn nested(levels: &[Level], bound: i64) -> Outcome<Fraction> {
    let mut inner = vec![Fraction::one(); bound.max(0) as usize + 1];
    for level in levels.iter().rev() {
        let mut sums = vec![Fraction::zero()];
        for k in 1..inner.len() {
            let summand =
                level.rational.at(Var::N, k as i64).ok_or(Stop::Pole)? * level.weight.pow(k as i64);
            sums.push(&sums[k - 1] + summand * &inner[k - usize::from(level.is_strict)]);
        }
        inner = sums;
    }
    Ok(inner.pop().unwrap_or_default())
}
