//! The terms of a solution at a point in exact constants, by way of iterated integrals.
//!
//! The closed forms and their generating functions are proved. A change of variable then makes their
//! roots rational and moves the point to 1, where the integrals have their values among the constants.

use super::change::{Change, HIGHEST_DEGREE};
use super::local::{of_logarithm, of_series, power, reach, times};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation as Ball, Fraction, Poly, Var, tentatively};
use sumflow_constants::principal::{logarithm, root};
use sumflow_ore::form;
use sumflow_sums::integrals::{Function, GeneratingFunctions, IntegralTerm, Local};
use sumflow_sums::{Constant, Expr, Interlacing, Sequence};
use sumflow_systems::points::{
    FirstOrder, Key, Neighbourhood, Point, Row, exponents, terms_at_zero,
};
use sumflow_systems::proof::{Differentiator, prove_all};
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Coefficient, solve_system};

/// The terms at a point. Some of their constants may have no name.
#[derive(Default)]
pub(super) struct Terms {
    /// Each is a polynomial in the regulator and its inverse, which is right up to the wanted order.
    pub values: BTreeMap<Key, Constant>,
    /// By unknown, the first order that is left out, if any is.
    pub missing: BTreeMap<usize, i64>,
}

/// x^`residue` times iterated integrals in x^`period`: one residue class of a coefficient.
struct Part {
    order: i64,
    function: form::Function,
    period: i64,
    residue: i64,
    /// `None` where there is no such form.
    integrals: Option<BTreeMap<IntegralTerm, Constant>>,
}

/// A solution, whose unknowns are all wanted to one order.
pub(super) struct Functions<'a> {
    boundary: &'a Boundary,
    system: &'a FirstOrder,
    /// Whether the singular points may be irrational, which makes the closed forms dear.
    is_thorough: bool,
    /// By order. Found when they are first asked for.
    parts: Option<Option<Vec<Part>>>,
}

/// The sign of the real axis along which to go to infinity. Without singular points off that axis
/// both give the same, and the constants are simpler on a side that has none.
pub(super) fn axis(system: &FirstOrder) -> i64 {
    let factors = system.singular_points().into_iter().filter(|it| it.valuation() == Some(0));
    let is_positive = |factor: Poly| {
        let is_positive =
            |root: &Ball| root.parts().1.is_zero() && Ball::integer(0, 2).is_below(root);
        Ball::roots(&factor, 64).is_some_and(|roots| roots.iter().all(is_positive))
    };
    if factors.into_iter().all(is_positive) { -1 } else { 1 }
}

impl<'a> Functions<'a> {
    pub fn new(boundary: &'a Boundary, system: &'a FirstOrder, is_thorough: bool) -> Self {
        Functions { boundary, system, is_thorough, parts: None }
    }

    /// The terms that some rows have, where x is this function of t. `None` if they are not found.
    pub fn terms(
        &mut self,
        point: &Point,
        x: &Fraction,
        near: &Neighbourhood,
        rows: &[Row],
    ) -> Option<Terms> {
        let unknowns = BTreeSet::from_iter(rows.iter().map(|row| row.unknown));
        let highest =
            rows.iter().flat_map(|row| row.terms.keys()).map(|key| key.2).fold(0, i64::max);
        let scale = match point {
            Point::At(point) if point.is_zero() => {
                let values = terms_at_zero(self.boundary, &unknowns, near.end, highest)?;
                return Some(Terms { values, ..Terms::default() });
            }
            Point::At(point) => point.clone(),
            Point::Infinity => x.substitute(Var::X, &Fraction::ratio(1, 2))?,
        };
        let is_simple = |factor: &Poly| match self.is_thorough {
            true => factor.degree() <= 2 || is_cyclotomic(factor),
            false => factor.degree() == 1 && factor.is_rational() && !scale.is_algebraic(),
        };
        self.system.singular_points().iter().all(is_simple).then_some(())?;
        let boundary = self.boundary;
        self.parts.get_or_insert_with(|| parts(boundary));
        let is_infinite = *point == Point::Infinity;
        tentatively(|| Ok::<_, ()>(self.away(&unknowns, &scale, is_infinite, near.end))).ok()?
    }

    /// The terms below t^`end` at `scale`, or at the infinity of its sign.
    fn away(
        &self,
        unknowns: &BTreeSet<usize>,
        scale: &Fraction,
        is_infinite: bool,
        end: i64,
    ) -> Option<Terms> {
        let (problem, size) = (&self.boundary.problem, self.system.unknowns.len());
        let (count, exponents) = (problem.unknowns.len(), exponents(problem));
        let all = self.parts.as_ref()?.as_ref()?.iter();
        let all = all.filter(|part| unknowns.contains(&(part.function.position() % size)));
        let mut changes = BTreeMap::new();
        for period in BTreeSet::from_iter(all.clone().map(|part| part.period)) {
            let own = all.clone().filter(|part| part.period == period);
            let words = own.flat_map(|part| part.integrals.iter().flat_map(BTreeMap::keys));
            changes.insert(period, Change::new(words, scale, is_infinite, period)?);
        }
        let (depth, mut terms) = (problem.unknowns[0].order?, Terms::default());
        let (constant, turns) = (logarithm(scale, 1)?, Fraction::from(-i64::from(is_infinite)));
        for &Part { order, function, period, residue, ref integrals } in all {
            let (position, logarithms) = (function.position() % count, function.position() / count);
            let (unknown, exponent) = (position % size, &exponents[position / size]);
            let (lowest, change) = (exponent.at(Var::EP, 0)?, changes.get_mut(&period)?);
            let (own, degree) = (&lowest + Fraction::from(residue), change.degree());
            let shift = &own * &turns;
            let end = degree * (end - shift.as_rational()?.floor().to_i64()?).max(1);
            let found = integrals.as_ref().filter(|_| !terms.missing.contains_key(&unknown));
            let Some(local) = found.and_then(|it| expanded(it, change, end)) else {
                terms.missing.entry(unknown).or_insert(order);
                continue;
            };
            // x is `scale` times this, over t at infinity.
            let (rest, length) =
                (Poly::one() - Poly::one().times_power(degree), reach(&local, end));
            let below = own.denominator().to_i64().filter(|&it| it <= 2 * HIGHEST_DEGREE)?;
            let first = root(scale, below, 1)?.pow(own.numerator().to_i64()?);
            let local =
                times(&local, &of_series(&power(&rest, &own, length).scale(&first), 0), end);
            let logarithm = of_logarithm(&constant, turns.clone(), &rest, length);
            let mut local = (0..logarithms).fold(local, |it, _| times(&it, &logarithm, end));
            let mut factor = form::regulator_power(order);
            for k in 1..=depth - order + 1 {
                for ((power, logarithms, constants), c) in local.iter() {
                    let key = (unknown, Fraction::ratio(*power, degree) + &shift, *logarithms);
                    terms.values.entry(key).or_default().add_term(constants.clone(), c * &factor);
                }
                factor *= (exponent - &lowest) / Fraction::from(k);
                if factor.is_zero() {
                    break;
                }
                local = times(&local, &logarithm, end);
            }
        }
        Some(terms)
    }
}

/// Whether the roots are roots of unity of an order that the tables have, or twice that.
fn is_cyclotomic(factor: &Poly) -> bool {
    (Poly::one().times_power(24) - Poly::one()).divide(factor).is_some()
}

/// Some integrals at the point.
fn expanded(
    integrals: &BTreeMap<IntegralTerm, Constant>,
    change: &mut Change,
    end: i64,
) -> Option<Local> {
    let mut local = Local::default();
    for constants in BTreeSet::from_iter(integrals.values().flat_map(Constant::keys)) {
        let own = integrals.iter().map(|(term, all)| (term.clone(), all.coefficient(constants)));
        let constants = Local::term((0, 0, constants.clone()), Fraction::one());
        local.extend(times(&change.expand(&Function::from_iter(own), end)?, &constants, end));
    }
    Some(local)
}

/// The proved generating function of each coefficient.
fn parts(boundary: &Boundary) -> Option<Vec<Part>> {
    let proved = prove_all(boundary, solve_system(boundary).ok()?).ok()?;
    let (mut functions, mut differentiator) =
        (GeneratingFunctions::default(), Differentiator::default());
    let (mut all, mut parts) = (BTreeMap::new(), Vec::new());
    for (&(function, order), whole) in &proved.interlacings {
        all.insert((order, function), sections(boundary, function, order, whole)?);
    }
    for (function, orders) in proved.solution {
        for (order, coefficient) in orders {
            match coefficient {
                Coefficient::Closed(sequence) => {
                    drop(all.insert((order, function), vec![sequence]))
                }
                _ => all.contains_key(&(order, function)).then_some(())?,
            }
        }
    }
    for ((order, function), sequences) in all {
        for (residue, sequence) in (0..).zip(&sequences) {
            let found = functions.of(sequence).ok().map(|(found, _)| found);
            let integrals = found.filter(|it| differentiator.generates(it, sequence) == Ok(true));
            parts.push(Part {
                order,
                function,
                period: sequences.len() as i64,
                residue,
                integrals,
            });
        }
    }
    Some(parts)
}

/// The sequence on each residue class of a coefficient.
fn sections(
    boundary: &Boundary,
    function: form::Function,
    order: i64,
    whole: &Interlacing,
) -> Option<Vec<Sequence>> {
    let (period, start) = (whole.modulus(), boundary.problem.start);
    let from = whole.from.max(0) / period + 1;
    let series = boundary.series(&[(function, (from * period, order))].into()).ok()?;
    let section = |(residue, closed): (i64, &Expr)| {
        let below = (start..from * period).filter(|n| n.rem_euclid(period) == residue);
        let values = below.map(|n| (n.div_euclid(period), series.value(function, n, order)));
        Sequence { closed: closed.clone(), from, values: values.collect() }
    };
    Some((0..).zip(&whole.pieces).map(section).collect())
}
