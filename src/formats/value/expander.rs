//! Trees to series in the regulator.

use super::limits::{self, polylogarithm_at_half};
use super::opaque::{opaque, opaque_call};
use crate::convert::{Scope, check_symbol, may_be_constant};
use crate::syntax::{Fault, Kind, Node};
use std::rc::Rc;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::around::around;
use sumflow_constants::functions::{Functions, product};
use sumflow_constants::relations::{HIGHEST_ZETA, named, zeta};
use sumflow_constants::series::{self, Series, exact, rational, scaled, tail};
use sumflow_sums::Constant;

/// Gives the value of an infinite `Sum`, whose summand only a reader of closed forms can take.
type Sums = fn(&Node, &Scope) -> Option<Result<Constant, Fault>>;

/// Reads values, and expands the functions in them to a fixed number of terms.
pub struct Expander<'s> {
    scope: &'s Scope,
    functions: Rc<Functions>,
    sums: Sums,
}

impl<'s> Expander<'s> {
    /// An expander that keeps `terms` powers of each series that does not end.
    pub fn new(scope: &'s Scope, terms: i64) -> Self {
        Self { scope, functions: Functions::new(terms).into(), sums: |_, _| None }
    }

    /// The same expander, which also takes infinite sums.
    pub(crate) fn with_sums(self, sums: Sums) -> Self {
        Self { sums, ..self }
    }

    /// An exact value.
    pub(crate) fn constant(&self, node: &Node) -> Result<Constant, Fault> {
        match self.series(node)? {
            Series { value, precision: None } => Ok(self.scope.field.constant(value)),
            _ => Err(node
                .fault("only an exact value is implemented here, and no series in the regulator")
                .unsupported()),
        }
    }

    /// Whether more terms would have taken some value further.
    pub fn was_cut_short(&self) -> bool {
        self.functions.was_cut_short()
    }

    /// The value of an expression. Symbols that the scope does not define are named constants.
    pub fn series(&self, node: &Node) -> Result<Series, Fault> {
        // Functions know the relations of a constant, and none of a parameter.
        let is_function = |inner: &Node| match &inner.kind {
            Kind::Power(pair) => pair[1].integer().is_none(),
            kind => matches!(kind, Kind::Call(..)),
        };
        let is_call = is_function(node) && !matches!(node.call(), Some(("SeriesData", _)));
        if let Some(scope) = is_call.then(|| self.scope.without_constants(node)).flatten()
            && let Ok(series) =
                (Expander { scope: &scope, functions: self.functions.clone(), sums: self.sums })
                    .series(node)
        {
            return Ok(Series { value: self.scope.field.constant(series.value), ..series });
        }
        let has_root = || {
            !self.scope.field.0.is_empty()
                && !is_function(node)
                && node.find(&may_be_constant).is_some()
        };
        if self.scope.is_fraction(node) && !has_root() {
            return self.scope.fraction(node).map(rational);
        }
        match &node.kind {
            Kind::Symbol(name) => check_symbol(name, node).map(|()| {
                let value = polylogarithm_at_half(name).filter(|value| !self.keeps_name_of(value));
                exact(value.unwrap_or_else(|| named(name)))
            }),
            Kind::Plus(terms) => Ok(series::sum(self.each(terms)?)),
            Kind::Times(factors) => product(&self.each(factors)?, node.span),
            Kind::Negative(inner) => Ok(scaled(&self.series(inner)?, &Fraction::from(-1))),
            Kind::Inverse(inner) => self.functions.inverse(&self.series(inner)?, inner.span),
            Kind::Power(pair) => match pair[0].call() {
                Some(("O", [order])) => {
                    bounded_tail(self.tail_order(order)? * self.scope.integer(&pair[1])?, node)
                }
                _ => self.power(&pair[0], &self.series(&pair[1])?, node),
            },
            Kind::Factorial(inner) => self
                .functions
                .gamma(&series::sum([self.series(inner)?, rational(Fraction::one())]), node.span),
            Kind::Call(..) => self.call(node),
            _ => Err(node.fault("expected a value")),
        }
    }

    fn each(&self, nodes: &[Node]) -> Result<Vec<Series>, Fault> {
        nodes.iter().map(|node| self.series(node)).collect()
    }

    #[inline(never)]
    fn call(&self, node: &Node) -> Result<Series, Fault> {
        if let Some(sum) = (self.sums)(node, self.scope) {
            return sum.map(exact);
        }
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
            Some(("Around", [centre, error])) => {
                let number = |part: &Node| match self.scope.fraction(part) {
                    Ok(value) if value.as_rational().is_some() => Ok(value),
                    _ => Err(part.fault("expected a rational number")),
                };
                Some(exact(around(&number(centre)?, &number(error)?)))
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
            Some(("Exp", [inner])) => {
                Some(self.functions.exponential(&self.series(inner)?, node.span)?)
            }
            Some(("Sqrt", [inner])) => {
                Some(self.power(inner, &rational(Fraction::ratio(1, 2)), node)?)
            }
            Some(("Gamma", [inner])) => {
                Some(self.functions.gamma(&self.series(inner)?, node.span)?)
            }
            Some((head @ ("Sin" | "Cos" | "Csc" | "Cot"), [inner])) => {
                self.functions.trigonometric(head, &self.series(inner)?, node.span)?
            }
            Some((head @ ("Pochhammer" | "Binomial"), [top, count])) => {
                Some(self.falling_or_rising(head, top, count, node)?)
            }
            Some(("S", [levels @ .., _])) if node.infinite_bound().is_some() => {
                Some(exact(limits::nested_sum(levels, node, self.scope)?))
            }
            Some(("H" | "HPL" | "PolyLog", _)) => match limits::polylogarithm(node, self.scope) {
                Err(fault) if fault.is_unsupported() && self.scope.keeps_spellings => None,
                value => value?.filter(|value| !self.keeps_name_of(value)).map(exact),
            },
            Some(("S" | "Sum" | "Product" | "RootSum" | "Series" | "Normal", _)) => {
                return Err(node
                    .fault("this is not evaluated in a value: write out the result")
                    .unsupported());
            }
            _ => None,
        };
        known.map_or_else(|| opaque(node, self.scope).map(exact), Ok)
    }

    /// Whether a polylogarithm with this value stays as it is spelt.
    fn keeps_name_of(&self, value: &Constant) -> bool {
        self.scope.keeps_spellings
            && value.keys().any(|constants| !constants.is_one())
            && self.scope.field.constant(value.clone()) == *value
    }

    /// A value under a root or a logarithm, where a name would count as positive.
    fn signed(&self, node: &Node) -> Result<Series, Fault> {
        let scope = &self.scope.reducing();
        Expander { scope, functions: self.functions.clone(), sums: self.sums }.series(node)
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
        Functions::factorial_power(&self.series(top)?, count, head == "Binomial", node.span)
    }

    fn logarithm(&self, argument: &Node) -> Result<Series, Fault> {
        match self.functions.logarithm(&self.signed(argument)?, argument.span)? {
            Some(series) => Ok(series),
            None => opaque_call("Log", std::slice::from_ref(argument), self.scope).map(exact),
        }
    }

    fn power(&self, base: &Node, exponent: &Series, node: &Node) -> Result<Series, Fault> {
        let is_whole = matches!(&node.kind, Kind::Power(pair) if pair[1].integer().is_some());
        let value = || if is_whole { self.series(base) } else { self.signed(base) };
        self.functions.power(value, || self.logarithm(base), exponent, node.span)
    }

    fn polygamma_at(&self, order: i64, point: &Node) -> Result<Option<Series>, Fault> {
        self.functions.polygamma_at(order, &self.series(point)?, point.span)
    }
}

fn bounded_tail(precision: i64, node: &Node) -> Result<Series, Fault> {
    series::check_order(precision, node.span).map(|()| tail(precision))
}
