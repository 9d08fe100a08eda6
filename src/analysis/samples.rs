//! Numbers for a picture: the singular points, a solution along the real axis, and a sequence.
//!
//! A picture is an extra, so all that could be dear is refused by its size.

use crate::numbers::{Named, Started};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation, Fraction, Poly, Undecided, Var};
use sumflow_constants::decimal::enclosure;
use sumflow_ore::form::{Form, Function};
use sumflow_sums::{Constant, Monomial};
use sumflow_systems::points::Point;
use sumflow_systems::problem::Problem;
use sumflow_systems::series::{Local, Obstacle};

const BITS: i64 = 256;
const DIGITS: u32 = 4;
/// The points on the axis are at the odd multiples of 1/83 of its end.
const LAST: i64 = 83;
/// About a second of work.
const ALLOWANCE: usize = 600_000;
/// The unknowns times their orders, and the singular points, of a system that is followed.
const STATES: i64 = 64;
const SINGULAR: usize = 12;
/// The steps get shorter as the numbers and the degrees in the equations grow.
const HEIGHT: i64 = 2000;
const DEGREE: u64 = 12;

/// The real and the imaginary part.
pub type Complex = [f64; 2];

/// Values at real points. `None` is a gap.
pub type Curve = Vec<(f64, Option<Complex>)>;

/// Where differential equations are singular.
#[derive(Default)]
pub struct Singular {
    /// The finite points that are numbers.
    pub points: Vec<Complex>,
    /// The polynomials whose roots are the others.
    pub others: Vec<Poly>,
}

impl Singular {
    /// The finite singular points of a problem's homogeneous equations.
    pub fn of_homogeneous(problem: &Problem) -> Option<Singular> {
        let own = |form: &Form| {
            form.clone().into_iter().filter(|it| matches!(it.0.0, Function::Unknown(_))).collect()
        };
        let homogeneous = Problem {
            symbols: problem.symbols.clone(),
            unknowns: problem.unknowns.clone(),
            equations: problem.equations.iter().map(own).collect(),
            derivation: problem.derivation,
            ..Problem::default()
        };
        Some(Singular::roots(Local::new(&homogeneous).ok()?.singular_points()))
    }

    fn roots(polys: BTreeSet<Poly>) -> Singular {
        let mut found = Singular::default();
        for poly in polys {
            match (poly.degree() <= 50).then(|| Approximation::roots(&poly, 64)).flatten() {
                Some(roots) => found.points.extend(roots.iter().map(Approximation::centre)),
                None => found.others.push(poly),
            }
        }
        found
    }
}

/// The unknowns that are the branches of one function, and an order of their sum.
pub type Part = (Vec<usize>, i64);

/// Each wanted function and order at x + i0, on an interval around 0 that goes beyond the nearest
/// singular points; and those points, with the ones that the sources bring.
pub fn along_the_axis(
    problem: &Problem,
    named: Named,
) -> Result<(BTreeMap<Part, Curve>, Singular), Undecided> {
    let logarithm = problem.symbols.logarithm();
    let unvalued = problem.constants().find(|&it| it != logarithm && named(it, 64).is_none());
    let too_large = || Undecided("the system is too large to be followed for a picture".into());
    if let Some(name) = problem.symbols.parameters.first().map(String::as_str).or(unvalued) {
        return Err(Undecided(format!("{name} stands for no number here")));
    } else if !is_small(problem) {
        return Err(too_large());
    }
    let first = problem.unknowns.chunk_by(|a, b| a.exponent == b.exponent).next();
    let size = first.map_or(1, <[_]>::len);
    let branches = |i: usize| (i % size..problem.unknowns.len()).step_by(size);
    // A sum is known only as far as all its branches are.
    let mut level = problem.clone();
    for (i, unknown) in level.unknowns.iter_mut().enumerate() {
        unknown.order = branches(i).map(|j| problem.unknowns[j].order).min().flatten();
    }
    let started = Started::at_origin(level).map_err(reason)?;
    let started = started.map_err(|_| Undecided("the values do not fix the functions".into()))?;
    let singular = Singular::roots(started.singular_points());
    if singular.points.len() > SINGULAR || !singular.others.is_empty() {
        return Err(too_large());
    }
    let places = places(&singular.points);
    let points = Vec::from_iter(places.iter().map(|place| Point::At(place.0.clone())));
    let table = started.table_within(&points, DIGITS, named, ALLOWANCE).map_err(reason)?;
    if table.shortfall > 0 {
        return Err(Undecided(format!("the values give fewer than {DIGITS} digits")));
    }
    let mut curves = BTreeMap::new();
    for (position, values) in table.points.iter().enumerate() {
        for entry in &values.entries {
            let zero = || Curve::from_iter(places.iter().map(|place| (place.1, Some([0.0; 2]))));
            let curve = curves.entry((branches(entry.unknown).collect(), entry.order));
            curve.or_insert_with(zero)[position].1 = entry.value.as_ref().and_then(parts);
        }
    }
    curves.retain(|_, curve| curve.iter().any(|point| point.1 != Some([0.0; 2])));
    Ok((curves, singular))
}

/// The points, exactly and roughly. Their denominator is a prime, so they hardly meet a singular one.
fn places(singular: &[Complex]) -> Vec<(Fraction, f64)> {
    let sizes = singular.iter().map(|[re, im]| re.hypot(*im)).filter(|size| *size > 0.0);
    let (near, far) = (sizes.clone().reduce(f64::min), sizes.reduce(f64::max));
    let reach = near.zip(far).map_or(2.0, |(near, far)| (1.5 * far).clamp(2.0 * near, 12.0 * near));
    let scale = reach.log2().ceil().clamp(-100.0, 100.0) as i32;
    let place = |k| {
        let exact = Fraction::from(2).pow(scale.into()) * Fraction::ratio(k, LAST);
        (exact, 2_f64.powi(scale) * k as f64 / LAST as f64)
    };
    (2 - LAST..LAST).step_by(2).map(place).collect()
}

fn reason(obstacle: Obstacle) -> Undecided {
    match obstacle {
        Obstacle::Malformed(why) => Undecided(why),
        Obstacle::Undecided(why) => why,
    }
}

fn is_small(problem: &Problem) -> bool {
    let orders = problem.unknowns.iter().filter_map(|unknown| unknown.order).max().unwrap_or(0);
    let is_low = |poly: Fraction| {
        poly.terms().iter().all(|(c, powers)| {
            c.to_i64().is_some_and(|c| (-HEIGHT..=HEIGHT).contains(&c))
                && powers.iter().all(|&(var, power)| var != Var::X || power <= DEGREE)
        })
    };
    let terms = || problem.equations.iter().flat_map(|form| form.iter());
    let derivatives = terms().map(|(key, _)| key.1).max().unwrap_or(0).max(1);
    let known: usize = problem.known.iter().map(|it| it.coefficient.value.0.keys().len()).sum();
    let functions = problem.unknowns.len() as i64 * derivatives + known as i64;
    functions * (orders.max(0) + 2) <= STATES
        && terms().all(|(_, c)| is_low(c.numerator()) && is_low(c.denominator()))
}

/// A sequence as a curve for each product of the constants that stand for no number.
pub fn by_symbols(values: &[(i64, Constant)], named: Named) -> BTreeMap<Monomial, Curve> {
    let mut all = BTreeMap::<Monomial, Vec<Constant>>::new();
    for (position, (_, value)) in values.iter().enumerate() {
        for (constants, coefficient) in value.iter() {
            let (known, symbols): (Vec<_>, Vec<_>) =
                constants.factors().partition(|(name, _)| named(name, BITS).is_some());
            let own = all.entry(symbols.into_iter().collect());
            own.or_insert_with(|| vec![Constant::default(); values.len()])[position]
                .add_term(known.into_iter().collect(), coefficient.clone());
        }
    }
    let curve = |own: Vec<Constant>| {
        let number = |value| parts(&enclosure(value, BITS, &named).filter(is_sharp)?);
        values.iter().zip(&own).map(|((n, _), value)| (*n as f64, number(value))).collect()
    };
    all.into_iter().map(|(symbols, own)| (symbols, curve(own))).collect()
}

fn is_sharp(value: &Approximation) -> bool {
    value.is_zero() || value.accuracy() > 10
}

/// A part that cannot be told from 0 is 0.
fn parts(value: &Approximation) -> Option<Complex> {
    let (re, im) = value.parts();
    let parts = [re, im].map(|part| if part.may_be_zero() { 0.0 } else { part.centre()[0] });
    (value.is_finite() && parts.iter().all(|part| part.is_finite())).then_some(parts)
}
