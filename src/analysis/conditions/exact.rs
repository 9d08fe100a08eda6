//! The terms of a solution at a point in exact constants, by way of iterated integrals.
//!
//! The closed forms and their generating functions are proved. A change of variable then moves the
//! point to 1, where the integrals have their values among the constants.

use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation as Ball, Fraction, Poly, Var};
use sumflow_constants::infinity::{integral_above, integral_below};
use sumflow_constants::relations::{logarithm_of_size, named, normal};
use sumflow_ore::form;
use sumflow_sums::integrals::{
    Function, GeneratingFunctions, IntegralTerm, Local, NearOne, Substitution,
};
use sumflow_sums::{Constant, Monomial};
use sumflow_systems::points::{FirstOrder, Key, Neighbourhood, Point, Row, exponents};
use sumflow_systems::proof::{Differentiator, prove_all};
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Coefficient, solve_system};

/// Each is a polynomial in the regulator and its inverse, which is right up to the wanted order.
pub(super) type Terms = BTreeMap<Key, Constant>;

/// By function of the boundary and order.
type Integrals = BTreeMap<(form::Function, i64), BTreeMap<IntegralTerm, Constant>>;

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
        let t = Fraction::var(Var::X);
        // Log[x] is Log[scale] + Log[1 - t], less Log[t] at infinity.
        let mut size = logarithm_of_size(scale.as_rational()?);
        if scale < Fraction::zero() {
            size.add_scaled(&named("Pi"), &Fraction::sqrt(&(-1).into()).ok()?);
        }
        let is_infinite = *point == Point::Infinity;
        let (size_of, singular) = (self.system.unknowns.len(), self.system.singular_points());
        let letter = |factor: &Poly| {
            let z =
                (factor.degree() == 1 && factor.is_rational()).then(|| -factor.coefficient(0))?;
            Some(z.inverse().unwrap_or_default() * &scale + Fraction::from(i64::from(is_infinite)))
        };
        let mut letters = Option::<Vec<_>>::from_iter(singular.iter().map(letter))?;
        letters.extend(is_infinite.then(Fraction::one));
        letters.retain(|z| !z.is_zero());
        // The way is through the upper half plane of x.
        let values = if scale < Fraction::zero() { integral_below } else { integral_above };
        let in_u = x.substitute(Var::X, &(Fraction::one() - &t))?;
        let (mut substitution, mut near_one) =
            (Substitution::new(in_u, BTreeMap::new(), &letters), NearOne::new(values));

        let (boundary, mut terms) = (self.boundary, Terms::new());
        let (count, exponents) = (boundary.problem.unknowns.len(), exponents(&boundary.problem));
        let depth = boundary.problem.unknowns[0].order?;
        for (&(function, order), integrals) in
            self.integrals.get_or_insert_with(|| integrals(boundary)).as_ref()?
        {
            let (position, logarithms) = (function.position() % count, function.position() / count);
            let (unknown, exponent) = (position % size_of, &exponents[position / size_of]);
            if !unknowns.contains(&unknown) {
                continue;
            }
            let whole = exponent.at(Var::EP, 0)?;
            let factor = t.pow(whole.to_i64()?);
            let mut local = Local::default();
            for constants in BTreeSet::from_iter(integrals.values().flat_map(Constant::keys)) {
                let own = integrals
                    .iter()
                    .map(|(term, all)| (term.clone(), all.coefficient(constants) * &factor));
                let expanded = near_one
                    .expand(&substitution.apply(&Function::from_iter(own))?, near.end)
                    .ok()?;
                local.extend(times(
                    &expanded,
                    &Local::term((0, 0, constants.clone()), Fraction::one()),
                    near.end,
                ));
            }
            let reach = near.end - local.keys().map(|key| key.0).fold(near.end, i64::min);
            let mut logarithm =
                Local::from_iter(size.iter().map(|(it, c)| ((0, 0, it.clone()), c.clone())));
            logarithm
                .extend((1..reach).map(|n| ((n, 0, Monomial::default()), Fraction::ratio(-1, n))));
            logarithm
                .add_term((0, 1, Monomial::default()), Fraction::from(-i64::from(is_infinite)));
            local = (0..logarithms).fold(local, |it, _| times(&it, &logarithm, near.end));
            let mut factor = form::regulator_power(order);
            for k in 1..=depth - order + 1 {
                for ((power, logarithms, constants), c) in local.iter() {
                    terms
                        .entry((unknown, (*power).into(), *logarithms))
                        .or_default()
                        .add_term(constants.clone(), c * &factor);
                }
                factor *= (exponent - &whole) / Fraction::from(k);
                if factor.is_zero() {
                    break;
                }
                local = times(&local, &logarithm, near.end);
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
        let (series, mut terms) = (self.boundary.series(&wanted.collect()).ok()?, Terms::new());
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

/// The product's terms below t^`end`.
fn times(left: &Local, right: &Local, end: i64) -> Local {
    let mut product = Local::default();
    for ((power, logarithms, constants), c) in left.iter() {
        for (other, d) in right.iter().filter(|(key, _)| power + key.0 < end) {
            let (factor, constants) = normal(&constants.times(&other.2));
            product.add_term((power + other.0, logarithms + other.1, constants), factor * c * d);
        }
    }
    product
}

/// The proved generating function of each coefficient, if all have one.
fn integrals(boundary: &Boundary) -> Option<Integrals> {
    let proved = prove_all(boundary, solve_system(boundary).ok()?).ok()?;
    proved.interlacings.is_empty().then_some(())?;
    let (mut functions, mut differentiator) =
        (GeneratingFunctions::default(), Differentiator::default());
    let mut integrals = Integrals::new();
    for (function, orders) in proved.solution {
        for (order, coefficient) in orders {
            let Coefficient::Closed(sequence) = coefficient else { return None };
            let (found, _) = functions.of(&sequence).ok()?;
            differentiator.generates(&found, &sequence).ok()?.then_some(())?;
            integrals.insert((function, order), found);
        }
    }
    Some(integrals)
}
