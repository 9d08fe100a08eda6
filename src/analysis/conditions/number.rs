//! Series in the regulator whose coefficients stay exact for as long as they can.

use crate::numbers::{Named, number};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation as Ball, Undecided};
use sumflow_constants::infinity::is_named;
use sumflow_constants::series::{self, only_term};
use sumflow_constants::{Truncated, around, relations};
use sumflow_ore::form;
use sumflow_sums::Constant;

#[derive(Clone)]
pub(super) enum Number {
    Exact(Constant),
    Ball(Ball),
}

/// The terms below a power of the regulator. An absent one is 0.
#[derive(Clone)]
pub(super) struct Series {
    pub terms: BTreeMap<i64, Number>,
    pub precision: i64,
}

/// The operations, at the precision to which exact numbers are rounded when they meet a ball.
pub(super) struct Arithmetic<'a> {
    bits: i64,
    named: Named<'a>,
    has_assumed: Cell<bool>,
}

impl Number {
    pub fn ball(ball: &Ball) -> Number {
        Number::Ball(ball.clone())
    }

    fn is_zero(&self) -> bool {
        match self {
            Number::Exact(value) => value.is_zero(),
            Number::Ball(ball) => ball.is_zero(),
        }
    }

    /// Whether its inverse is exact.
    pub fn is_unit(&self) -> bool {
        matches!(self, Number::Exact(value) if only_term(value).is_some())
    }
}

impl Series {
    /// A value, below `precision` at most.
    pub fn exact(value: &Truncated<Constant>, precision: i64) -> Series {
        let (precision, mut terms) =
            (value.precision.unwrap_or(precision).min(precision), BTreeMap::<_, Constant>::new());
        for (constants, c) in value.value.iter() {
            for (order, c) in form::orders(c, precision - 1) {
                terms.entry(order).or_default().add_term(constants.clone(), c);
            }
        }
        Series {
            terms: terms.into_iter().map(|(order, it)| (order, Number::Exact(it))).collect(),
            precision,
        }
    }

    pub fn truncated(mut self, precision: i64) -> Series {
        self.precision = self.precision.min(precision);
        self.terms.retain(|order, term| *order < self.precision && !term.is_zero());
        self
    }

    /// Whether it is exact, with constants that have names, below a power.
    pub fn is_named_below(&self, precision: i64) -> bool {
        let is_exact = |term: &Number| matches!(term, Number::Exact(value) if is_named(value));
        precision <= self.precision && self.terms.values().all(is_exact)
    }

    /// The first power that may occur.
    pub fn lowest(&self) -> i64 {
        self.terms.keys().next().copied().unwrap_or(self.precision)
    }

    /// The fewest bits that a ball has, against the largest ball so far.
    pub fn accuracy(&self) -> i64 {
        let balls = self
            .terms
            .values()
            .filter_map(|it| if let Number::Ball(ball) = it { Some(ball) } else { None });
        let errors = balls.scan(i64::MIN / 2, |size, ball| {
            *size = ball.exponent().clamp(*size, i64::MAX / 4);
            Some(
                *size
                    - ball
                        .minus(&ball.midpoint(ball.bits()))
                        .exponent()
                        .clamp(i64::MIN / 4, i64::MAX / 2),
            )
        });
        errors.min().unwrap_or(i64::MAX)
    }

    /// As a value, with a named constant for each ball.
    pub fn named(
        &self,
        digits: u32,
        namer: &mut around::Namer,
    ) -> Result<series::Series, Undecided> {
        let mut value = Constant::default();
        for (&order, term) in &self.terms {
            let own = match term {
                Number::Exact(own) => own.clone(),
                Number::Ball(ball) => namer.name(ball, digits)?,
            };
            value.add_scaled(&own, &form::regulator_power(order));
        }
        Ok(Truncated { value, precision: Some(self.precision) })
    }
}

impl<'a> Arithmetic<'a> {
    pub fn new(bits: i64, named: Named<'a>) -> Self {
        Arithmetic { bits, named, has_assumed: false.into() }
    }

    /// Whether [`Self::strip`] took a number for 0 that is not proved to be.
    pub fn has_assumed(&self) -> bool {
        self.has_assumed.get()
    }

    fn ball(&self, value: &Number) -> Result<Ball, Undecided> {
        match value {
            Number::Exact(value) => number(value, self.bits, self.named),
            Number::Ball(ball) => Ok(ball.clone()),
        }
    }

    /// Some balls, with the exact terms that have names in their place. An error unless they agree.
    pub fn merged(&self, exact: Series, mut balls: Series) -> Result<Series, Undecided> {
        let orders = exact.terms.keys().chain(balls.terms.keys()).copied();
        let end = exact.precision.min(balls.precision);
        for order in BTreeSet::from_iter(orders.filter(|&order| order < end)) {
            let zero = Number::Exact(Constant::default());
            let own = exact.terms.get(&order).unwrap_or(&zero);
            if !matches!(own, Number::Exact(value) if is_named(value)) {
                continue;
            }
            let ball = balls.terms.insert(order, own.clone()).unwrap_or(zero.clone());
            if !self.ball(own)?.minus(&self.ball(&ball)?).may_be_zero() {
                let why = "an exact constant differs from its digits, which is a fault in sumflow";
                return Err(Undecided(why.into()));
            }
        }
        Ok(balls.truncated(i64::MAX))
    }

    /// Whether a number is surely not 0. Constants may have relations that are not known here, so a
    /// sum of them must show it by its digits, unless it has a symbol.
    pub fn is_certain(&self, value: &Number) -> bool {
        self.ball(value).map_or(true, |ball| !ball.may_be_zero())
    }

    /// Drops the first terms for as long as they cannot be told from 0.
    pub fn strip(&self, series: &mut Series) {
        while let Some(first) =
            series.terms.first_entry().filter(|first| !self.is_certain(first.get()))
        {
            self.has_assumed.set(!first.remove().is_zero() || self.has_assumed());
        }
    }

    /// Adds `sign` times a product to a term.
    fn add(
        &self,
        sum: &mut Series,
        order: i64,
        sign: i64,
        [a, b]: [&Number; 2],
    ) -> Result<(), Undecided> {
        let zero = Number::Exact(Constant::default());
        let own = sum.terms.entry(order).or_insert(zero);
        match (&mut *own, a, b) {
            (Number::Exact(own), Number::Exact(a), Number::Exact(b)) => {
                own.add_scaled(&relations::times(a, b), &sign.into())
            }
            _ => {
                let product = self.ball(a)?.times(&self.ball(b)?).times(&Ball::integer(sign, 2));
                *own = Number::Ball(self.ball(own)?.plus(&product));
            }
        }
        Ok(())
    }

    /// sum - a b.
    pub fn minus_product(&self, sum: &Series, a: &Series, b: &Series) -> Result<Series, Undecided> {
        let mut sum =
            sum.clone().truncated((a.precision + b.lowest()).min(b.precision + a.lowest()));
        for (own, left) in &a.terms {
            for (order, right) in b.terms.range(..sum.precision - own) {
                self.add(&mut sum, own + order, -1, [left, right])?;
            }
        }
        Ok(sum.truncated(i64::MAX))
    }

    pub fn minus(&self, left: &Series, right: &Series) -> Result<Series, Undecided> {
        let one = Number::Exact(relations::number(1.into()));
        self.minus_product(
            left,
            right,
            &Series { terms: [(0, one)].into(), precision: i64::MAX / 4 },
        )
    }

    /// The quotient by a series whose first term is certain.
    pub fn over(&self, dividend: &Series, divisor: &Series) -> Result<Series, Undecided> {
        let (&lowest, first) = divisor.terms.iter().next().expect("a divisor has a term");
        let inverse = match if let Number::Exact(value) = first { only_term(value) } else { None } {
            Some((constants, c)) => Number::Exact(series::reciprocal(constants, c).value),
            None => Number::Ball(self.ball(first)?.pow(-1)),
        };
        let precision =
            dividend.precision.min(divisor.precision - lowest + dividend.lowest()) - lowest;
        let (mut rest, mut quotient) =
            (dividend.clone(), Series { terms: BTreeMap::new(), precision });
        while let Some((order, term)) =
            rest.terms.pop_first().filter(|(order, _)| order - lowest < precision)
        {
            self.add(&mut quotient, order - lowest, 1, [&inverse, &term])?;
            for (own, factor) in divisor.terms.iter().skip(1) {
                self.add(
                    &mut rest,
                    order - lowest + own,
                    -1,
                    [factor, &quotient.terms[&(order - lowest)]],
                )?;
            }
        }
        Ok(quotient.truncated(precision))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sumflow_constants::decimal;

    #[test]
    fn an_exact_term_must_lie_in_its_ball() {
        let arithmetic = Arithmetic::new(128, &decimal::of_symbol);
        let series = |term: Option<Number>| Series {
            terms: term.map(|it| (0, it)).into_iter().collect(),
            precision: 1,
        };
        let merged = |name: Option<&str>| {
            let exact = series(name.map(|name| Number::Exact(relations::named(name))));
            arithmetic.merged(exact, series(decimal::of_symbol("z3", 128).map(Number::Ball)))
        };
        assert!(merged(Some("z3")).is_ok_and(|it| it.is_named_below(1)));
        assert!(merged(Some("z2")).is_err() && merged(None).is_err());
    }
}
