//! Trees to series in the regulator.

use std::cell::Cell;

use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Constant;

use super::constants::{HIGHEST_ZETA, named, zeta};
use super::opaque::opaque;
use super::series::{self, Series, as_fraction, exact, rational, scaled, tail, times};
use crate::convert::{Scope, check_symbol};
use crate::syntax::{Fault, Kind, Node, limits};

/// Reads values, and expands the functions in them to a fixed number of terms.
pub struct Expander<'s> {
    pub(super) scope: &'s Scope,
    pub(super) terms: i64,
    pub(super) cut_short: Cell<bool>,
}

impl<'s> Expander<'s> {
    /// An expander that keeps `terms` powers of each series that does not end.
    pub fn new(scope: &'s Scope, terms: i64) -> Self {
        Self { scope, terms, cut_short: Cell::new(false) }
    }

    /// Whether more terms would have taken some value further.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short.get()
    }

    /// The value of an expression. Symbols that the scope does not define are named constants.
    pub fn series(&self, node: &Node) -> Result<Series, Fault> {
        if self.scope.is_fraction(node) {
            return self.scope.fraction(node).map(rational);
        }
        match &node.kind {
            Kind::Symbol(name) => check_symbol(name, node).map(|()| exact(named(name))),
            Kind::Plus(terms) => Ok(series::sum(self.each(terms)?)),
            Kind::Times(factors) => product(&self.each(factors)?, node),
            Kind::Negative(inner) => Ok(scaled(&self.series(inner)?, &Fraction::from(-1))),
            Kind::Inverse(inner) => self.inverse(&self.series(inner)?, inner),
            Kind::Power(pair) => match pair[0].call() {
                Some(("O", [order])) => {
                    bounded_tail(self.tail_order(order)? * self.scope.integer(&pair[1])?, node)
                }
                _ => self.power(&pair[0], &self.series(&pair[1])?, node),
            },
            Kind::Factorial(inner) => {
                self.gamma(&series::sum([self.series(inner)?, rational(Fraction::one())]), node)
            }
            Kind::Call(..) => self.call(node),
            _ => Err(node.fault("expected a value")),
        }
    }

    fn each(&self, nodes: &[Node]) -> Result<Vec<Series>, Fault> {
        nodes.iter().map(|node| self.series(node)).collect()
    }

    #[inline(never)]
    fn call(&self, node: &Node) -> Result<Series, Fault> {
        let known = match node.call() {
            Some(("O", [order])) => Some(tail(self.tail_order(order)?)),
            Some(("SeriesData", _)) => {
                let (terms, precision) = self.series_data(node)?;
                let terms = terms
                    .map(|(coefficient, power)| Ok(scaled(&self.series(coefficient)?, &power)));
                Some(series::sum(
                    terms.chain([Ok(tail(precision))]).collect::<Result<Vec<_>, Fault>>()?,
                ))
            }
            Some(("Zeta", [weight])) if weight.integer() == Some(1) => {
                return Err(node.fault("Zeta has a pole here"));
            }
            Some(("Zeta", [weight])) => {
                self.small_integer(weight, 2).map(|weight| exact(zeta(weight)))
            }
            Some(("PolyGamma", [point])) => self.polygamma_at(0, point)?,
            Some(("PolyGamma", [order, point])) => match self.small_integer(order, 0) {
                Some(order) => self.polygamma_at(order, point)?,
                None => None,
            },
            Some(("Log", [inner])) => Some(self.logarithm(inner)?),
            Some(("Exp", [inner])) => Some(self.exponential(&self.series(inner)?, node)?),
            Some(("Sqrt", [inner])) => {
                Some(self.power(inner, &rational(Fraction::ratio(1, 2)), node)?)
            }
            Some(("Gamma", [inner])) => Some(self.gamma(&self.series(inner)?, node)?),
            Some((head @ ("Sin" | "Cos" | "Csc" | "Cot"), [inner])) => {
                self.trigonometric(head, &self.series(inner)?, node)?
            }
            Some((head @ ("Pochhammer" | "Binomial"), [top, count])) => {
                Some(self.falling_or_rising(head, top, count, node)?)
            }
            Some(("S" | "Sum" | "Product" | "RootSum" | "Series" | "Normal", _)) => {
                return Err(node
                    .fault("this is not evaluated in a value: write out the result")
                    .unsupported());
            }
            _ => None,
        };
        known.map_or_else(|| opaque(node, self.scope).map(exact), Ok)
    }

    fn small_integer(&self, node: &Node, least: i64) -> Option<i64> {
        self.scope.integer(node).ok().filter(|integer| (least..HIGHEST_ZETA).contains(integer))
    }

    /// k in `O[ep^k]`.
    fn tail_order(&self, node: &Node) -> Result<i64, Fault> {
        let argument = if self.scope.is_fraction(node) {
            self.scope.fraction(node)?
        } else {
            Fraction::zero()
        };
        let order = argument.valuation(Var::EP).filter(|_| argument.variables().eq([Var::EP]));
        order.ok_or_else(|| {
            node.fault(format!("a series must be in the regulator, `{}`", self.scope.name(Var::EP)))
        })
    }

    /// The coefficients of `SeriesData[ep, 0, {...}, lowest, precision, 1]`, each with its power of
    /// the regulator, and the precision.
    pub fn series_data<'n, 'a>(
        &self,
        node: &'n Node<'a>,
    ) -> Result<(impl Iterator<Item = (&'n Node<'a>, Fraction)> + use<'n, 'a>, i64), Fault> {
        let Some((
            _,
            [variable, point, Node { kind: Kind::List(coefficients), .. }, lowest, precision, step],
        )) = node.call()
        else {
            return Err(node
                .fault("expected SeriesData[regulator, 0, {coefficients}, lowest, precision, 1]"));
        };
        if self.tail_order(variable)? != 1
            || point.integer() != Some(0)
            || step.integer() != Some(1)
        {
            return Err(node.fault("a series must be in integer powers of the regulator, around 0"));
        }
        let (powers, base) = (
            self.scope.integer(lowest)?..self.scope.integer(precision)?,
            self.scope.fraction(variable)?,
        );
        if coefficients.len() > powers.clone().count() {
            return Err(
                precision.fault("this SeriesData has more coefficients than its orders allow")
            );
        }
        Ok((coefficients.iter().zip(powers.clone().map(move |power| base.pow(power))), powers.end))
    }

    /// `Pochhammer[top, count]` and `Binomial[top, count]`, where `count` is a natural number.
    fn falling_or_rising(
        &self,
        head: &str,
        top: &Node,
        count: &Node,
        node: &Node,
    ) -> Result<Series, Fault> {
        let Ok(count @ 0..) = self.scope.integer(count) else {
            return Err(node.fault("in a value, write this with Gamma").unsupported());
        };
        let top = self.series(top)?;
        check_factors(&top, count, node)?;
        let factor = |i: i64| match head {
            "Binomial" => scaled(
                &series::sum([top.clone(), rational((-i).into())]),
                &Fraction::ratio(1, i + 1),
            ),
            _ => series::sum([top.clone(), rational(i.into())]),
        };
        product(&(0..count).map(factor).collect::<Vec<_>>(), node)
    }

    /// Any integer power.
    pub(super) fn integer_power(
        &self,
        base: &Series,
        exponent: &Fraction,
        node: &Node,
    ) -> Result<Series, Fault> {
        if let Some(base) = as_fraction(base) {
            return crate::convert::power(&base, exponent, node).map(rational);
        }
        match exponent.to_i64().filter(|power| (-limits::DEGREE..=limits::DEGREE).contains(power)) {
            Some(power @ 0..) => series::power(base, power, node),
            Some(power) => series::power(&self.inverse(base, node)?, -power, node),
            None => {
                Err(node.fault(format!("this exponent is above the limit of {}", limits::DEGREE)))
            }
        }
    }

    /// Sum[coefficient(k) small^k, {k, 0, Infinity}], for a series that vanishes with the regulator.
    pub(super) fn taylor(
        &self,
        small: &Series,
        node: &Node,
        mut coefficient: impl FnMut(i64) -> Constant,
    ) -> Result<Series, Fault> {
        let mut terms = vec![exact(coefficient(0))];
        if series::lowest(small).is_some() {
            self.cut_short.set(true);
            let mut power = series::sum([rational(Fraction::one()), tail(self.terms)]);
            for k in 1..self.terms {
                power = series::sum([times(&power, small, node)?, tail(self.terms)]);
                terms.push(times(&power, &exact(coefficient(k)), node)?);
            }
            terms.push(tail(self.terms.min(small.precision.unwrap_or(self.terms))));
        }
        Ok(series::sum(terms))
    }
}

/// Refuses to multiply out `count` shifts of a series.
pub(super) fn check_factors(series: &Series, count: i64, node: &Node) -> Result<(), Fault> {
    match count > limits::FACTORS
        && as_fraction(series).is_none_or(|value| value.as_rational().is_none())
    {
        true => {
            Err(node.fault(format!("this has more factors than the limit of {}", limits::FACTORS)))
        }
        false => Ok(()),
    }
}

fn bounded_tail(precision: i64, node: &Node) -> Result<Series, Fault> {
    series::check_order(precision, node).map(|()| tail(precision))
}

/// The rational factors are multiplied apart: that is quicker, and has its own limits.
pub(super) fn product(factors: &[Series], node: &Node) -> Result<Series, Fault> {
    let plain = crate::convert::product(factors.iter().filter_map(as_fraction).collect(), node)?;
    let mut others = factors.iter().filter(|factor| as_fraction(factor).is_none());
    others.try_fold(rational(plain), |product, factor| times(&product, factor, node))
}
