//! Expansions at a point, in powers of a variable and of its logarithm.

use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_constants::principal::{logarithm, root};
use sumflow_constants::relations::normal;
use sumflow_sums::integrals::Local;
use sumflow_sums::{Constant, Monomial};

/// The product's terms below the power `end`.
pub(super) fn times(left: &Local, right: &Local, end: i64) -> Local {
    let mut product = Local::default();
    for ((power, logarithms, constants), c) in left.iter() {
        for (other, d) in right.iter().filter(|(key, _)| power + key.0 < end) {
            let (factor, constants) = normal(&constants.times(&other.2));
            product.add_term((power + other.0, logarithms + other.1, constants), factor * c * d);
        }
    }
    product
}

/// How many terms a factor needs, for a product with this below the power `end`.
pub(super) fn reach(local: &Local, end: i64) -> i64 {
    end - local.keys().map(|key| key.0).fold(end - 1, i64::min)
}

/// A power series, times a power.
pub(super) fn of_series(series: &Poly, lowest: i64) -> Local {
    (lowest..).zip(series.coefficients()).map(|(n, c)| ((n, 0, Monomial::default()), c)).collect()
}

/// A constant, plus a multiple of the logarithm, plus that of a series that begins with 1.
pub(super) fn of_logarithm(
    constant: &Constant,
    factor: Fraction,
    series: &Poly,
    length: i64,
) -> Local {
    let slope = series.derivative().div_series(series, length).coefficients();
    let terms =
        (1..length).zip(slope).map(|(n, c)| ((n, 0, Monomial::default()), c / Fraction::from(n)));
    let constant = constant.iter().map(|(it, c)| ((0, 0, it.clone()), c.clone()));
    terms.chain(constant).chain([((0, 1, Monomial::default()), factor)]).collect()
}

/// The first terms of a power of a series that begins with 1, from f g' = exponent f' g.
pub(super) fn power(series: &Poly, exponent: &Fraction, length: i64) -> Poly {
    let mut terms = vec![Fraction::one()];
    for n in 1..length {
        let term = |k: i64| {
            let weight = exponent * Fraction::from(k) - Fraction::from(n - k);
            weight * series.coefficient(k) * &terms[(n - k) as usize]
        };
        terms.push((1..=n.min(series.degree())).map(term).sum::<Fraction>() / Fraction::from(n));
    }
    Poly::new(terms)
}

/// Takes an expansion in w and `Log[w]` to one in t^(1/degree) and `Log[t]`.
pub(super) struct Reversion {
    /// t is (`slope` w)^`degree` times `rest`, which is 1 at w = 0.
    pub degree: i64,
    slope: Fraction,
    rest: Fraction,
    /// That of 1/`slope`.
    logarithm: Constant,
}

impl Reversion {
    /// t is a function of w. Its angle on the way to w = 0 must be below Pi.
    pub fn new(t: &Fraction) -> Option<Reversion> {
        let degree = t.valuation(Var::X)?;
        let rest = t * Fraction::var(Var::X).pow(-degree);
        let first = rest.at(Var::X, 0)?;
        let slope = root(&first, degree, 1)?;
        Some(Reversion {
            degree,
            logarithm: logarithm(&slope.pow(-1), -1)?,
            slope,
            rest: rest / first,
        })
    }

    pub fn apply(&self, local: Local, end: i64) -> Local {
        if self.degree == 1 && self.slope.is_one() && self.rest.is_one() {
            return local;
        }
        // By Lagrange's inversion, w is t^(1/degree)/slope times this series.
        let (length, (above, below)) = (reach(&local, end), self.rest.split(Var::X));
        let rest = above.div_series(&below, length);
        let series = Poly::new(Vec::from_iter((1..=length).map(|n| {
            let own = power(&rest, &Fraction::ratio(-n, self.degree), n).coefficient(n - 1);
            own * self.slope.pow(1 - n) / Fraction::from(n)
        })));
        let logarithm =
            of_logarithm(&self.logarithm, Fraction::ratio(1, self.degree), &series, length);
        composed(&local, (&self.slope.pow(-1), 1, &series), &logarithm, end)
    }
}

/// Takes an expansion in w^(1/`degree`) and `Log[w]` to the same in t. `inner` is w, which begins
/// with a power of t.
pub(super) fn substituted(local: Local, inner: &Fraction, degree: i64, end: i64) -> Local {
    let (t, step) = (Fraction::var(Var::X), inner.valuation(Var::X).unwrap_or(1));
    if *inner == t {
        return local;
    }
    let length = reach(&local, end) * step;
    let rest =
        (inner * t.pow(-step)).substitute(Var::X, &t.pow(degree)).expect("it is not constant");
    let (above, below) = rest.split(Var::X);
    let rest = above.div_series(&below, length);
    let logarithm = of_logarithm(&Constant::default(), step.into(), &rest, length);
    let series = power(&rest, &Fraction::ratio(1, degree), length);
    composed(&local, (&Fraction::one(), step, &series), &logarithm, end)
}

/// Puts a `scale` times a power times a `series` in place of the variable.
fn composed(
    local: &Local,
    (scale, step, series): (&Fraction, i64, &Poly),
    logarithm: &Local,
    end: i64,
) -> Local {
    let mut sum = Local::default();
    for n in (end - reach(local, end)..end).filter(|n| n * step < end) {
        let own = power(series, &n.into(), end - n * step).scale(&scale.pow(n));
        let mut factor = of_series(&own, n * step);
        let own = || local.iter().filter(|(key, _)| key.0 == n);
        for k in 0..own().map(|(key, _)| key.1 + 1).fold(0, i64::max) {
            let constants = own().filter(|(key, _)| key.1 == k);
            let constants = constants.map(|(key, c)| ((0, 0, key.2.clone()), c.clone()));
            sum.extend(times(&factor, &constants.collect(), end));
            factor = times(&factor, logarithm, end);
        }
    }
    sum
}
