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
use sumflow_sums::Constant;
use sumflow_sums::integrals::{Function, GeneratingFunctions, IntegralTerm, Local};
use sumflow_systems::points::{FirstOrder, Key, Neighbourhood, Point, Row, exponents};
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

/// By order and function of the boundary; `None` where there is no such form.
type Integrals = BTreeMap<(i64, form::Function), Option<BTreeMap<IntegralTerm, Constant>>>;

/// A solution, whose unknowns are all wanted to one order.
pub(super) struct Functions<'a> {
    boundary: &'a Boundary,
    system: &'a FirstOrder,
    /// Found when they are first asked for.
    integrals: Option<Option<Integrals>>,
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
    pub fn new(boundary: &'a Boundary, system: &'a FirstOrder) -> Self {
        Functions { boundary, system, integrals: None }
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
                return self.at_zero(&unknowns, near.end, highest);
            }
            Point::At(point) => point.clone(),
            Point::Infinity => x.substitute(Var::X, &Fraction::ratio(1, 2))?,
        };
        let is_simple = |factor: &Poly| factor.degree() <= 2 || is_cyclotomic(factor);
        self.system.singular_points().iter().all(is_simple).then_some(())?;
        let boundary = self.boundary;
        self.integrals.get_or_insert_with(|| integrals(boundary));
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
        let all = self.integrals.as_ref()?.as_ref()?.iter();
        let all = all.filter(|((_, function), _)| unknowns.contains(&(function.position() % size)));
        let words = all.clone().flat_map(|(_, it)| it.iter().flat_map(BTreeMap::keys));
        let mut change = Change::new(words, scale, is_infinite)?;
        let (depth, degree, mut terms) =
            (problem.unknowns[0].order?, change.degree(), Terms::default());
        // x is `scale` times this, over t at infinity.
        let rest = Poly::one() - Poly::one().times_power(degree);
        let (constant, turns) = (logarithm(scale, 1)?, Fraction::from(-i64::from(is_infinite)));
        for (&(order, function), integrals) in all {
            let (position, logarithms) = (function.position() % count, function.position() / count);
            let (unknown, exponent) = (position % size, &exponents[position / size]);
            let lowest = exponent.at(Var::EP, 0)?;
            let whole = lowest.as_rational()?.floor().to_i64()?;
            let part = &lowest - Fraction::from(whole);
            let shift = &part * &turns;
            let end = degree * (end + i64::from(!shift.is_zero()));
            let found = integrals.as_ref().filter(|_| !terms.missing.contains_key(&unknown));
            let Some(local) = found.and_then(|it| expanded(it, whole, &mut change, end)) else {
                terms.missing.entry(unknown).or_insert(order);
                continue;
            };
            let length = reach(&local, end);
            let below = part.denominator().to_i64().filter(|&it| it <= 2 * HIGHEST_DEGREE)?;
            let first = root(scale, below, 1)?.pow(part.numerator().to_i64()?);
            let local =
                times(&local, &of_series(&power(&rest, &part, length).scale(&first), 0), end);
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

    /// The terms at 0 are the exact series' own.
    fn at_zero(&self, unknowns: &BTreeSet<usize>, end: i64, highest: i64) -> Option<Terms> {
        let (problem, size) = (&self.boundary.problem, self.system.unknowns.len());
        let (depth, exponents) = (problem.unknowns[0].order?, exponents(problem));
        let whole = |exponent: &Fraction| exponent.at(Var::EP, 0)?.as_rational()?.floor().to_i64();
        let last =
            end - Option::<Vec<_>>::from_iter(exponents.iter().map(whole))?.into_iter().min()?;
        let wanted = self.boundary.wanted().map(|(function, order)| (function, (last, order)));
        let (series, mut terms) = (self.boundary.series(&wanted.collect()).ok()?, Terms::default());
        for position in (0..problem.unknowns.len()).filter(|it| unknowns.contains(&(it % size))) {
            let exponent = &exponents[position / size];
            let whole = exponent.at(Var::EP, 0)?;
            for (own, part) in (0..).zip(self.boundary.parts(position)) {
                for n in problem.start..last {
                    let mut value = Constant::default();
                    for order in series.lowest_order(part, n..n + 1).unwrap_or(i64::MAX)..=depth {
                        value.add_scaled(
                            &series.value(part, n, order),
                            &form::regulator_power(order),
                        );
                    }
                    for k in own..=highest {
                        terms
                            .values
                            .entry((position % size, &whole + Fraction::from(n), k))
                            .or_default()
                            .extend(value.clone());
                        value = value.scaled(&((exponent - &whole) / Fraction::from(k - own + 1)));
                    }
                }
            }
        }
        Some(terms)
    }
}

/// Whether the roots are roots of unity of an order that the tables have, or twice that.
fn is_cyclotomic(factor: &Poly) -> bool {
    (Poly::one().times_power(24) - Poly::one()).divide(factor).is_some()
}

/// Some integrals, times x^`power`, at the point.
fn expanded(
    integrals: &BTreeMap<IntegralTerm, Constant>,
    power: i64,
    change: &mut Change,
    end: i64,
) -> Option<Local> {
    let (factor, mut local) = (Fraction::var(Var::X).pow(power), Local::default());
    for constants in BTreeSet::from_iter(integrals.values().flat_map(Constant::keys)) {
        let own = integrals
            .iter()
            .map(|(term, all)| (term.clone(), all.coefficient(constants) * &factor));
        let constants = Local::term((0, 0, constants.clone()), Fraction::one());
        local.extend(times(&change.expand(&Function::from_iter(own), end)?, &constants, end));
    }
    Some(local)
}

/// The proved generating function of each coefficient.
fn integrals(boundary: &Boundary) -> Option<Integrals> {
    let proved = prove_all(boundary, solve_system(boundary).ok()?).ok()?;
    proved.interlacings.is_empty().then_some(())?;
    let (mut functions, mut differentiator) =
        (GeneratingFunctions::default(), Differentiator::default());
    let mut integrals = Integrals::new();
    for (function, orders) in proved.solution {
        for (order, coefficient) in orders {
            let Coefficient::Closed(sequence) = coefficient else { return None };
            let found = functions.of(&sequence).ok().map(|(found, _)| found);
            let is_proved = |it: &_| differentiator.generates(it, &sequence) == Ok(true);
            integrals.insert((order, function), found.filter(is_proved));
        }
    }
    Some(integrals)
}
