//! Expansions of elementary functions and of Gamma in the regulator.
//!
//! Gamma[a + u] = Gamma[a] Exp[Sum[PolyGamma[k - 1, a] u^k/k!, {k, 1, Infinity}]], after shifting a
//! into (0, 1]. At 1 and 1/2 the polygamma values are zeta values (DLMF 5.15.2, 5.15.3).

use super::Expander;
use super::constants::{
    logarithm_of_monomial, logarithm_of_size, named, power_of_pi, split_pi, zeta,
};
use super::expander::{check_factors, product};
use super::opaque::opaque_call;
use super::series::{
    self, Series, as_fraction, below, exact, lowest, only_term, rational, reciprocal, scaled,
    split_constant_term, sum, times,
};
use crate::convert;
use crate::syntax::{Fault, Node, limits};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::{Constant, Monomial};

fn beyond(node: &Node, what: &str) -> Fault {
    node.fault(format!("{what} cannot be expanded in the regulator")).unsupported()
}

fn number(value: Fraction) -> Constant {
    rational(value).value
}

fn factorial(k: i64) -> Fraction {
    (1..=k).map(Fraction::from).product()
}

fn sign(k: i64) -> Fraction {
    Fraction::from(if k % 2 == 0 { 1 } else { -1 })
}

/// c m (1 + u): a coefficient, a monomial, and a series that vanishes with the regulator.
struct Factored(Fraction, Monomial, Series);

fn factored(series: &Series, node: &Node) -> Result<Option<Factored>, Fault> {
    let leading = lowest(series).map(|lowest| below(&series.value, lowest + 1)).unwrap_or_default();
    let Some((monomial, coefficient)) = only_term(&leading) else {
        return Ok(None);
    };
    let small = sum([
        times(series, &reciprocal(monomial, coefficient), node)?,
        rational(Fraction::from(-1)),
    ]);
    Ok(Some(Factored(coefficient.clone(), monomial.clone(), small)))
}

impl Expander<'_> {
    pub(super) fn inverse(&self, series: &Series, node: &Node) -> Result<Series, Fault> {
        match (only_term(&series.value), series.precision) {
            (None, None) if series.value.is_zero() => return Err(node.fault("division by zero")),
            (Some((monomial, coefficient)), None) => return Ok(reciprocal(monomial, coefficient)),
            _ => {}
        }
        let Some(Factored(coefficient, monomial, small)) = factored(series, node)? else {
            return Err(node
                .fault("to divide by this, its leading term must be one product of constants")
                .unsupported());
        };
        times(
            &reciprocal(&monomial, &coefficient),
            &self.taylor(&small, node, |k| number(sign(k)))?,
            node,
        )
    }

    pub(super) fn exponential(&self, series: &Series, node: &Node) -> Result<Series, Fault> {
        let (head, small) = split_constant_term(series)
            .filter(|(head, _)| head.denominator().is_one())
            .ok_or_else(|| beyond(node, "this exponential"))?;
        let factor = self.integer_power(&exact(named("E")), &head, node)?;
        times(&factor, &self.taylor(&small, node, |k| number(factorial(k).pow(-1)))?, node)
    }

    pub(super) fn logarithm(&self, argument: &Node) -> Result<Series, Fault> {
        let series = self.series(argument)?;
        if lowest(&series).is_none() {
            return Err(argument.fault("the logarithm of 0 is infinite"));
        }
        if let Some(Factored(coefficient, monomial, small)) = factored(&series, argument)?
            && let Some(size) =
                coefficient.as_rational().filter(|size| !size.is_negative() || monomial.is_one())
            && size.numerator().bits() + size.denominator().bits() <= limits::RADICAND_BITS
        {
            let mut head = logarithm_of_size(size);
            head.extend(logarithm_of_monomial(&monomial));
            if size.is_negative() {
                head.add_term(Monomial::named("Pi"), convert::imaginary_unit(argument)?);
            }
            return self.taylor(&small, argument, |k| {
                if k == 0 { head.clone() } else { number(-sign(k) / Fraction::from(k)) }
            });
        }
        opaque_call("Log", std::slice::from_ref(argument), self.scope).map(exact)
    }

    /// base^(r + u) = base^r Exp[u Log[base]].
    pub(super) fn power(
        &self,
        base: &Node,
        exponent: &Series,
        node: &Node,
    ) -> Result<Series, Fault> {
        let (head, small) = split_constant_term(exponent)
            .ok_or_else(|| beyond(node, "a power with this exponent"))?;
        let value = self.series(base)?;
        let factor = match head.denominator().is_one() || as_fraction(&value).is_some() {
            true => self.integer_power(&value, &head, node)?,
            false => root_of_monomial(&value, &head, node)?,
        };
        if lowest(&small).is_none() {
            return Ok(factor);
        }
        times(
            &factor,
            &self.exponential(&times(&small, &self.logarithm(base)?, node)?, node)?,
            node,
        )
    }

    pub(super) fn gamma(&self, argument: &Series, node: &Node) -> Result<Series, Fault> {
        let (head, small) =
            split_constant_term(argument).ok_or_else(|| beyond(node, "Gamma at this point"))?;
        let (base, steps) = into_unit_interval(&head, node)?;
        check_factors(argument, steps.abs(), node)?;
        let at = |step: i64| sum([small.clone(), rational(&base + Fraction::from(step))]);
        let shift = product(&(steps.min(0)..steps.max(0)).map(at).collect::<Vec<_>>(), node)?;
        if lowest(&shift).is_none() {
            return Err(node.fault("Gamma has a pole here"));
        }
        let value = match base.denominator().to_i64() {
            Some(1) => number(Fraction::one()),
            Some(2) => Constant::term(power_of_pi(1).1, Fraction::one()),
            _ => named(&format!("Gamma[{base}]")),
        };
        let logarithm = self.taylor(&small, node, |k| match k {
            0 => Constant::default(),
            _ => polygamma(k - 1, &base).scaled(&factorial(k).pow(-1)),
        })?;
        let shift = if steps < 0 { self.inverse(&shift, node)? } else { shift };
        product(&[shift, exact(value), self.exponential(&logarithm, node)?], node)
    }

    /// `PolyGamma[order, point]` at a rational point, as Mathematica leaves it in a series.
    pub(super) fn polygamma_at(&self, order: i64, point: &Node) -> Result<Option<Series>, Fault> {
        let Some(value) =
            as_fraction(&self.series(point)?).filter(|value| value.as_rational().is_some())
        else {
            return Ok(None);
        };
        let (base, steps) = into_unit_interval(&value, point)?;
        let step = |step: i64| {
            convert::power(&(&base + Fraction::from(step)), &Fraction::from(-order - 1), point)
        };
        let passed =
            convert::sum((steps.min(0)..steps.max(0)).map(step).collect::<Result<_, _>>()?, point)?;
        let passed = passed * sign(order) * factorial(order) * Fraction::from(steps.signum());
        Ok(Some(sum([exact(polygamma(order, &base)), rational(passed)])))
    }

    /// `None` unless the argument vanishes with the regulator.
    pub(super) fn trigonometric(
        &self,
        head: &str,
        argument: &Series,
        node: &Node,
    ) -> Result<Option<Series>, Fault> {
        if lowest(argument).is_some_and(|lowest| lowest < 1) {
            return Ok(None);
        }
        let coefficient = |k: i64, parity| {
            number(sign(k / 2) * Fraction::from(i64::from(k % 2 == parity)) / factorial(k))
        };
        // The sine starts later, and is divided by.
        let longer =
            Expander::new(self.scope, self.terms + lowest(argument).unwrap_or(0).min(self.terms));
        let sine = longer.taylor(argument, node, |k| coefficient(k, 1))?;
        let cosine = self.taylor(argument, node, |k| coefficient(k, 0))?;
        Ok(Some(match head {
            "Sin" => sine,
            "Cos" => cosine,
            "Csc" => self.inverse(&sine, node)?,
            _ => times(&cosine, &self.inverse(&sine, node)?, node)?,
        }))
    }
}

/// Writes a rational number as one in (0, 1] plus an integer.
fn into_unit_interval(value: &Fraction, node: &Node) -> Result<(Fraction, i64), Fault> {
    let ceiling = (-value)
        .as_rational()
        .and_then(|negated| negated.floor().to_i64())
        .and_then(i64::checked_neg);
    match ceiling.filter(|ceiling| ceiling.abs() <= limits::INDEX) {
        Some(ceiling) => Ok((value - Fraction::from(ceiling - 1), ceiling - 1)),
        None => Err(node.fault(format!("this argument is beyond the limit of {}", limits::INDEX))),
    }
}

/// At a rational point in (0, 1].
fn polygamma(order: i64, point: &Fraction) -> Constant {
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
fn root_of_monomial(base: &Series, exponent: &Fraction, node: &Node) -> Result<Series, Fault> {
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
        root.ok_or_else(|| Fault::beyond(node.span, "this root"))?;
    Ok(scaled(
        &series::exact(Constant::term(monomial, factor)),
        &convert::power(&coefficient, exponent, node)?,
    ))
}
