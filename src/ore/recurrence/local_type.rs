//! How a hypergeometric solution of L y = 0 can behave at infinity, and the products that behave so
//! (van Hoeij, J. Pure Appl. Algebra 139, 1999).

use super::Recurrence;
use super::polynomial::indicial;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_sums::Product;

const MAX_CANDIDATES: usize = 100_000;

/// A shift class, with the powers that it can have in a ratio.
pub(crate) type Class = (Poly, RangeInclusive<i64>);

/// Each δ for which a ratio z n^δ can balance, with the polynomial whose roots are the z.
pub(crate) fn newton_polygon(recurrence: &Recurrence) -> Vec<(i64, Poly)> {
    ramified_polygon(recurrence, 1)
}

/// The same for the ratios z n^(δ/m).
pub(super) fn ramified_polygon(recurrence: &Recurrence, m: i64) -> Vec<(i64, Poly)> {
    let terms = || (0i64..).zip(recurrence.coefficients()).filter(|(_, a)| !a.is_zero());
    let pairs = terms().flat_map(|(i, a)| {
        let later = terms().filter(move |(j, _)| *j > i);
        later.map(move |(j, b)| (m * (b.degree() - a.degree()), j - i))
    });
    let slopes: BTreeSet<i64> =
        pairs.filter(|(rise, run)| rise % run == 0).map(|(rise, run)| rise / run).collect();
    let edges = slopes.into_iter().filter_map(|slope| {
        let height = |i: i64, a: &Poly| m * a.degree() - i * slope;
        let top = terms().map(|(i, a)| height(i, a)).max()?;
        let on_edge =
            |(i, a): (i64, &Poly)| if height(i, a) == top { a.leading() } else { Fraction::zero() };
        let mut coefficients = Vec::from_iter((0..).zip(recurrence.coefficients()).map(on_edge));
        coefficients.reverse();
        let characteristic = Poly::new(coefficients);
        let characteristic = characteristic.times_power(-characteristic.valuation()?);
        (characteristic.degree() > 0).then_some((slope, characteristic))
    });
    let mut edges: Vec<_> = edges.collect();
    edges.sort_by_key(|(slope, _)| slope.abs());
    edges
}

/// Collects every choice of powers with the total degree `degree`.
fn combinations(
    classes: &[Class],
    degree: i64,
    chosen: &mut Vec<i64>,
    all: &mut Vec<Vec<i64>>,
) -> Result<(), Undecided> {
    let extreme = |end: fn(&RangeInclusive<i64>) -> &i64| {
        classes.iter().map(|(p, powers)| p.degree() * end(powers)).sum()
    };
    if !(extreme(RangeInclusive::start)..=extreme(RangeInclusive::end)).contains(&degree) {
        return Ok(());
    }
    let Some(((class, powers), rest)) = classes.split_first() else {
        all.push(chosen.clone());
        let too_many =
            || Undecided(format!("more than {MAX_CANDIDATES} products would have to be tried"));
        return if all.len() > MAX_CANDIDATES { Err(too_many()) } else { Ok(()) };
    };
    for power in powers.clone() {
        chosen.push(power);
        combinations(rest, degree - power * class.degree(), chosen, all)?;
        chosen.pop();
    }
    Ok(())
}

/// The polynomial whose roots are the γ in solutions that grow as base^n n!^slope n^γ.
pub(crate) fn exponents(recurrence: &Recurrence, base: &Fraction, slope: i64) -> Poly {
    let plain = Product::with_ratio(&(base * Fraction::var(Var::N).pow(slope))).1;
    indicial(&recurrence.twisted(&plain).1).1
}

/// A power for each class.
pub(crate) struct Candidate<'a> {
    classes: &'a [Class],
    powers: Vec<i64>,
}

impl<'a> Candidate<'a> {
    /// All with the total degree `slope`, the simplest first.
    pub(crate) fn all(classes: &'a [Class], slope: i64) -> Result<Vec<Self>, Undecided> {
        let mut all = Vec::new();
        combinations(classes, slope, &mut Vec::new(), &mut all)?;
        all.sort_by_key(|powers| powers.iter().map(|power| power.abs()).sum::<i64>());
        Ok(all.into_iter().map(|powers| Candidate { classes, powers }).collect())
    }

    fn factors(&self) -> impl Iterator<Item = (&Poly, i64)> {
        self.classes.iter().map(|(class, _)| class).zip(self.powers.iter().copied())
    }

    /// The γ of its product. By Fuchs' relation, that of a solution differs by an integer.
    pub(crate) fn exponent(&self) -> Fraction {
        self.factors().map(|(p, power)| p.coefficient(p.degree() - 1) * Fraction::from(power)).sum()
    }

    pub(crate) fn product(&self, base: &Fraction) -> Product {
        let ratio: Fraction =
            self.factors().map(|(p, power)| p.to_fraction(Var::N).pow(power)).product();
        Product::with_ratio(&(ratio * base)).1
    }
}
