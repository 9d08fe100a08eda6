//! Hypergeometric solutions r(n) h(n) of L y = 0, by local types (van Hoeij, J. Pure Appl.
//! Algebra 139, 1999). With [`Reach::Algebraic`] it is complete over the algebraic closure.
//!
//! The ratio of h is z times powers of shift classes. The Newton polygon at infinity gives z and
//! the total degree, the singular indices bound each power, and Fuchs' relation ties the two.
//! For each h that is left, r is a rational solution.

use super::Recurrence;
use super::growth::possible_powers;
use super::local_type::{Candidate, Class, exponents, newton_polygon};
use super::polynomial::MAX_DEGREE;
use super::rational::{RationalSolver, places};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{
    AbstractRoot, Fraction, Poly, Undecided, Var, adjoin_root, factor_over_tower, roots,
    tentatively,
};
use sumflow_sums::Product;

/// Up to this many combinations of powers, trying them is cheaper than bounding them.
const FEW_CANDIDATES: usize = 64;

/// Which products to try, cheapest first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Powers, factorials and Pochhammer symbols that need no new number.
    Linear,
    /// Products over any polynomial.
    Products,
    /// Those that need a root to be adjoined.
    Algebraic,
}

/// A product h, and independent r for which r h is a solution.
pub(super) type Solutions = (Product, Vec<Fraction>);

/// The solutions for one product, if there is any within reach.
pub(super) fn search(
    recurrence: &Recurrence,
    reach: Reach,
) -> Result<Option<Solutions>, Undecided> {
    if let [leading, trailing] = recurrence.coefficients() {
        check_degree(leading, trailing)?;
        let ratio = -trailing.to_fraction(Var::N) / leading.to_fraction(Var::N);
        let (rational, product) = Product::with_ratio(&ratio);
        return Ok(Some((product, vec![rational])));
    }
    let edges = newton_polygon(recurrence);
    if edges.is_empty() {
        return Ok(None);
    }
    let classes = classes(recurrence, reach);
    let is_open = |(class, powers): &Class| class.degree() > 1 && powers.start() < powers.end();
    // A limit on one candidate must not hide a solution for another.
    let mut limit = None;
    for split in [false, true] {
        if split && (reach != Reach::Algebraic || !classes.iter().any(is_open)) {
            break;
        }
        for (slope, characteristic) in &edges {
            let over_tower = reach == Reach::Algebraic || characteristic.is_algebraic();
            let factors = if over_tower {
                factor_over_tower(characteristic)?
            } else {
                characteristic.factor()
            };
            for (factor, _) in
                factors.iter().filter(|f| reach == Reach::Algebraic || f.0.degree() == 1)
            {
                let attempt = || {
                    let base = if factor.degree() == 1 {
                        -factor.coefficient(0)
                    } else {
                        adjoin_root(factor)?
                    };
                    let mut pieces = Vec::new();
                    for class in &classes {
                        match split && is_open(class) {
                            true => pieces.extend(
                                roots(&class.0)?
                                    .iter()
                                    .map(|r| (Poly::linear(-r), class.1.clone())),
                            ),
                            false => pieces.push(class.clone()),
                        }
                    }
                    of_type(recurrence, *slope, &base, &pieces)
                };
                match tentatively(attempt) {
                    Ok(None) => (),
                    Ok(found) => return Ok(found),
                    Err(reached) => limit = Some(reached),
                }
            }
        }
    }
    limit.filter(|_| reach == Reach::Algebraic).map_or(Ok(None), Err)
}

/// A solution ρ(r, n) h(n) r^n for an abstract root r of a characteristic polynomial, if there is
/// one. A limit is left for [`Reach::Algebraic`] to report.
pub(super) fn search_orbit(recurrence: &Recurrence) -> Option<(AbstractRoot, Poly, Product)> {
    let mut known = None;
    for (slope, characteristic) in newton_polygon(recurrence) {
        for root in characteristic.factor().iter().filter_map(|f| AbstractRoot::of(&f.0)) {
            let classes = known.get_or_insert_with(|| classes(recurrence, Reach::Products));
            let found = root.with_value(|base, function| {
                Ok(of_type(recurrence, slope, base, classes)?.and_then(|(product, rationals)| {
                    let simplest = rationals.into_iter().min_by_key(Fraction::size)?;
                    Some((function(&simplest), product.times(&Product::geometric(base.pow(-1)))))
                }))
            });
            if let Ok(Some(Some((rational, product)))) = found {
                return Some((root, rational, product));
            }
        }
    }
    None
}

/// Refuses a first-order factor whose product is far from canonical, as that of n + 10^6 is.
fn check_degree(leading: &Poly, trailing: &Poly) -> Result<(), Undecided> {
    let mut degrees = BTreeMap::<Poly, i64>::new();
    for (poly, sign) in [(trailing, 1), (leading, -1)] {
        for (class, places) in places(poly) {
            let terms = places.iter().map(|(shift, power)| shift.saturating_mul(sign * power));
            let degree = degrees.entry(class).or_default();
            *degree = terms.fold(*degree, i64::saturating_add);
        }
    }
    match degrees.values().map(|degree| degree.saturating_abs()).max() {
        Some(degree) if degree > MAX_DEGREE => {
            Err(Undecided(format!("a solution would need a polynomial of degree {degree}")))
        }
        _ => Ok(()),
    }
}

/// The classes that can occur in the ratio, each with its possible powers.
fn classes(recurrence: &Recurrence, reach: Reach) -> Vec<Class> {
    let (leading, trailing, none) =
        (places(recurrence.leading()), places(recurrence.trailing()), BTreeMap::new());
    let all: BTreeSet<_> = leading.keys().chain(trailing.keys()).collect();
    let within = all.into_iter().filter(|class| reach != Reach::Linear || class.degree() == 1);
    let singular: Vec<_> = within
        .map(|p| (p, leading.get(p).unwrap_or(&none), trailing.get(p).unwrap_or(&none)))
        .collect();
    let total = |places: &BTreeMap<i64, i64>| places.values().sum::<i64>();
    let rough: Vec<Class> = singular
        .iter()
        .map(|&(p, poles, zeros)| (p.clone(), -total(poles)..=total(zeros)))
        .collect();
    // The total degree fixes the power of one class.
    let mut sizes: Vec<_> = rough.iter().map(|(_, powers)| powers.clone().count()).collect();
    sizes.sort_unstable();
    let is_few =
        sizes.iter().rev().skip(1).fold(1, |count: usize, size| count.saturating_mul(*size))
            <= FEW_CANDIDATES;
    let refine = |((class, powers), (_, poles, zeros)): (Class, (_, _, _))| match is_few
        && class.degree() == 1
    {
        true => (class, powers),
        false => (class.clone(), possible_powers(recurrence, &class, poles, zeros)),
    };
    rough.into_iter().zip(singular).map(refine).collect()
}

/// The solutions whose ratio starts as base n^slope.
fn of_type(
    recurrence: &Recurrence,
    slope: i64,
    base: &Fraction,
    classes: &[Class],
) -> Result<Option<Solutions>, Undecided> {
    let mut known = None;
    for candidate in Candidate::all(classes, slope)? {
        let exponents = known.get_or_insert_with(|| exponents(recurrence, base, slope));
        if exponents.translate(&candidate.exponent()).integer_roots().is_empty() {
            continue;
        }
        let product = candidate.product(base);
        let rationals = RationalSolver::new(recurrence.twisted(&product).1).kernel()?;
        if !rationals.is_empty() {
            return Ok(Some((product, rationals)));
        }
    }
    Ok(None)
}
