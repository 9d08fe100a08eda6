//! A change of variable that takes the way from x = 0 to a point to 0 < s < 1, and that makes the
//! roots in some iterated integrals rational.
//!
//! The way in s is straight. If the way in x passes no branch point and is real, or if the only
//! root is one of x, it is the same way. Otherwise all poles must be real. Then the half plane of x
//! has a convex image without poles, in which all ways are alike.

use super::local::{Reversion, substituted};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Poly, Var, adjoin_root, tower_degree};
use sumflow_constants::infinity::{integral_above, integral_below};
use sumflow_constants::principal::{is_negative, located, root};
use sumflow_sums::integrals::{
    Function, IntegralTerm, Local, NearOne, Substitution, linear_factor,
};

/// Of a root, and of a polynomial whose roots become letters.
pub(super) const HIGHEST_DEGREE: i64 = 6;
/// The letters of the tables need no more, and the arithmetic in a larger field is slow.
const LARGEST_FIELD: i64 = 8;
/// With roots or algebraic poles, the words multiply too fast beyond this length.
const LONGEST_WORD: usize = 5;

/// By z: a degree, and that root of the [`linear_factor`].
type Roots = BTreeMap<Fraction, (i64, Fraction)>;

pub(super) struct Change {
    substitution: Substitution,
    near_one: NearOne,
    reversion: Reversion,
    /// The variable of the reversion, in that of the point. They differ if there is a period.
    inner: Fraction,
    is_costly: bool,
}

impl Change {
    /// The point is `scale`, or the infinity of its sign. The terms are functions of x^`period`, for
    /// which x stands below.
    pub fn new<'a>(
        terms: impl Iterator<Item = &'a IntegralTerm>,
        scale: &Fraction,
        is_infinite: bool,
        period: i64,
    ) -> Option<Change> {
        let (mut poles, mut degrees) = (BTreeSet::from([Fraction::zero()]), BTreeMap::new());
        for term in terms {
            poles.extend(term.word.iter().map(|kernel| kernel.pole.clone()));
            let branches = term.word.iter().map(|kernel| &kernel.branch).chain([&term.branch]);
            for (z, exponent) in branches.flat_map(|branch| branch.0.iter()) {
                let degree: &mut i64 = degrees.entry(z.clone()).or_insert(1);
                exponent.as_rational()?;
                *degree *= (exponent * Fraction::from(*degree)).denominator().to_i64()?;
                (*degree <= HIGHEST_DEGREE).then_some(())?;
                poles.insert(z.clone());
            }
        }
        let places = Option::<Vec<_>>::from_iter(poles.iter().map(located))?;
        let are_real = places.iter().all(|it| it.parts().1.is_zero());
        // The way is through the upper half plane of x, or on its own left.
        let is_left = !is_negative(&located(scale)?);
        let scale = &scale.pow(period);
        let half = if is_left != is_negative(&located(scale)?) { 1 } else { -1 };
        let (x, roots) = rationalized(&degrees, (scale, half), is_infinite, are_real)?;
        let mut letters = BTreeSet::new();
        for z in &poles {
            let (above, below) = linear_factor(z).substitute(Var::X, &x)?.split(Var::X);
            // A denominator holds no algebraic number, so both sides may have a conjugate factor.
            let common = above.gcd(&below);
            for side in [above, below] {
                letters.extend(inverse_roots(&side.divide(&common)?)?);
            }
        }
        let at_end = x.substitute(Var::X, &(Fraction::one() - Fraction::var(Var::X)))? / scale;
        let own = |ratio: Fraction| match is_infinite {
            true => (ratio + Fraction::one()).pow(-1),
            false => (Fraction::one() - ratio) / Fraction::from(period),
        };
        let t = Fraction::var(Var::X);
        let ratio = if is_infinite { (Fraction::one() - &t) / t } else { Fraction::one() - t };
        let values = if is_left { integral_above } else { integral_below };
        Some(Change {
            is_costly: !roots.is_empty() || letters.iter().any(Fraction::is_algebraic),
            substitution: Substitution::new(x, roots, &Vec::from_iter(letters)),
            near_one: NearOne::new(values),
            reversion: Reversion::new(&own(at_end))?,
            inner: own(ratio.pow(period)),
        })
    }

    /// The terms of an expansion are in powers of t^(1/degree).
    pub fn degree(&self) -> i64 {
        self.reversion.degree
    }

    /// A function at the point, below such a power.
    pub fn expand(&mut self, function: &Function, end: i64) -> Option<Local> {
        let is_short = |term: &IntegralTerm| term.word.len() <= LONGEST_WORD;
        (!self.is_costly || function.keys().all(is_short)).then_some(())?;
        let local = self.near_one.expand(&self.substitution.apply(function)?, end).ok()?;
        Some(substituted(self.reversion.apply(local, end), &self.inner, self.degree(), end))
    }
}

/// The z for which 1 - z s divides a polynomial.
fn inverse_roots(poly: &Poly) -> Option<Vec<Fraction>> {
    let (mut rest, mut found) = (poly.times_power(-poly.valuation()?), Vec::new());
    (rest.degree() <= HIGHEST_DEGREE).then_some(())?;
    while rest.degree() > 0 {
        let root = adjoin_root(&rest).ok()?;
        (root.as_rational().is_some() || tower_degree() <= LARGEST_FIELD).then_some(())?;
        rest = rest.divide(&Poly::linear(-&root))?;
        found.push(root.pow(-1));
    }
    Some(found)
}

/// x and its roots as functions of s. There may be one root, or the square roots of x and of 1 - z x.
/// A real point is reached through the `half` plane of that sign.
fn rationalized(
    degrees: &BTreeMap<Fraction, i64>,
    (scale, half): (&Fraction, i64),
    is_infinite: bool,
    are_real: bool,
) -> Option<(Fraction, Roots)> {
    let (s, one, zero) = (Fraction::var(Var::X), Fraction::one(), Fraction::zero());
    let ray = if is_infinite { &s / (&one - &s) } else { s.clone() };
    let of_x = degrees.get(&zero).copied().unwrap_or(1);
    let (z, &degree) = match Vec::from_iter(degrees.iter().filter(|(z, _)| !z.is_zero()))[..] {
        [] => {
            let own = (zero, (of_x, root(scale, of_x, 1)? * &ray));
            return Some((scale * ray.pow(of_x), (of_x > 1).then_some(own).into_iter().collect()));
        }
        [only] => only,
        _ => return None,
    };
    // The value of 1 - z x at the point, or its direction at infinity.
    let sign = if is_negative(&located(z)?) { 1 } else { -1 };
    let end = if is_infinite { scale * Fraction::from(sign) } else { &one - z * scale };
    let passes = is_negative(&located(&end)?);
    let is_real = |number: &Fraction| Some(located(number)?.parts().1.is_zero());
    (is_real(z)? && (are_real || is_real(scale)? && !passes)).then_some(())?;
    let end = root(&end, degree, sign * half)?;
    if of_x == 1 {
        let own = &one + if is_infinite { end } else { end - &one } * ray;
        return Some(((one - own.pow(degree)) / z, [(z.clone(), (degree, own))].into()));
    }
    // With v^2 = k s^2, Sqrt[z x] is 2 v/(1 + v^2), and Sqrt[1 - z x] is (1 - v^2)/(1 + v^2).
    ((of_x, degree) == (2, 2) && !(is_infinite && passes)).then_some(())?;
    let k = if is_infinite { -&one } else { (&one - &end) / (&one + &end) };
    let slope = match is_infinite {
        true => root(&(Fraction::from(-4) / z), 2, 1)?,
        false => root(scale, 2, 1)? * (&one + &k),
    };
    let square = k * s.pow(2);
    let (sine, cosine) = (slope * s / (&one + &square), (&one - &square) / (one + square));
    Some((sine.pow(2), [(zero, (2, sine)), (z.clone(), (2, cosine))].into()))
}
