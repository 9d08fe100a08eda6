//! The constant term of a sum that grows like a power of n, from its expansion in balls.

use super::far::Asymptotic;
use super::recursion::layout::Layout;
use crate::Parity;
use crate::large_n::growth;
use crate::large_n::{Named, Scale};
use sumflow_algebra::{Approximation, Fraction};
use sumflow_constants::decimal::enclosure;
use sumflow_sums::{Expr, Term};

/// For a multiple of one sum, the coefficient of 1 beside the powers of n and of
/// Log[n] + EulerGamma, to about so many bits after the point.
pub fn finite_part(sum: &Expr, bits: i64, named: Named) -> Option<Approximation> {
    let [(term, multiple)] = Vec::from_iter(sum.0.iter())[..] else { return None };
    let is_sum = *term == Term { word: term.word.clone(), ..Term::default() };
    (is_sum && !sum.has_traces()).then_some(())?;
    let layout = Layout::new(&[term.word.clone().into()]).ok()?;
    growth::has_finite_part(&term.word).then_some(())?;
    let (goal, bits) = (bits, bits + 32);
    let far = Asymptotic::<Approximation>::new(&layout, Parity::Even, goal, bits).ok()?;

    let (ball, zero) = (|c: &Fraction| Approximation::of(c, bits), Approximation::integer(0, bits));
    let (logarithm, mut total) = (named("EulerGamma", bits)?.negated(), zero.clone());
    let at_logarithm = |row: &[Approximation]| {
        row.iter().enumerate().rfold(zero.clone(), |higher, (m, c)| {
            higher.times(&logarithm).over(&Approximation::integer(m as i64 + 1, bits)).plus(c)
        })
    };
    // What the series leave out tends to 0.
    for (product, series) in far.last.iter().filter(|(h, _)| Scale::of(h) == Scale::one()) {
        let Some(power) = growth::power(product).to_i64() else { continue };
        let factor = enclosure(&growth::constant(product).ok()?, bits, &named)?;
        for (j, c) in (0..).zip(growth::corrections(product, (power - series.low + 1).max(1))) {
            total =
                total.plus(&at_logarithm(series.row(power - j)).times(&ball(&c)?).times(&factor));
        }
    }
    Some(total.times(&ball(multiple)?))
}
