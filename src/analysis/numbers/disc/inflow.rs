//! What the nodes below give to a node's equation, for all levels at once and without rounding.
//!
//! A series is packed into one long integer. The equation's own coefficients are short, so each
//! costs one linear pass over it. The chart's x(u) is put in afterwards, once for a node.

use super::chart::Chart;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation as Ball, Gaussian};

/// A polynomial whose coefficients count units of 2^`unit`.
#[derive(Clone, Default)]
pub(super) struct Fixed {
    pub coefficients: Vec<Gaussian>,
    pub unit: i64,
    /// No part of a coefficient reaches 2^`top`. `None` if all are 0.
    pub top: Option<i64>,
}

impl Fixed {
    pub fn new(mut coefficients: Vec<Gaussian>, unit: i64) -> Fixed {
        while coefficients.pop_if(|it| it.is_zero()).is_some() {}
        let top = coefficients.iter().map(|it| it.bits() + unit).max();
        Fixed { coefficients, unit, top }
    }

    /// The centres of some balls, exactly.
    pub fn centres(balls: &[Ball]) -> Fixed {
        let unit = balls.iter().filter_map(Ball::unit).min().unwrap_or(0);
        Fixed::new(balls.iter().map(|it| it.in_units(unit)).collect(), unit)
    }

    /// One coefficient.
    pub fn ball(&self, level: usize, bits: i64) -> Ball {
        let own = self.coefficients.get(level);
        own.map_or_else(|| Ball::integer(0, bits), |it| Ball::of_units(it, self.unit, bits))
    }

    /// A bound for |u| <= 1.
    pub fn size(&self) -> Ball {
        let mut sum = Gaussian::default();
        self.coefficients.iter().for_each(|it| sum.add_size(it));
        Ball::of_units(&sum, self.unit, 32).size()
    }
}

/// The inflows in one disc.
pub(super) struct Inflow<'a> {
    /// The centres of the system's polynomials in x.
    polynomials: &'a [Fixed],
    /// By denominator: the power of 1 - bend u that clears its equation.
    degrees: &'a BTreeMap<usize, usize>,
    offsets: &'a [i64],
    /// The lowest of them.
    pub lowest: i64,
    /// The centre and the radius, in units of 2^`unit`, which is at most 1.
    line: [Gaussian; 2],
    unit: i64,
    /// The negative of the bend, in units of 2^-`grain`.
    bend: Gaussian,
    grain: i64,
    /// By node and width.
    packed: BTreeMap<(usize, i64), Gaussian>,
}

impl<'a> Inflow<'a> {
    pub fn new(
        polynomials: &'a [Fixed],
        degrees: &'a BTreeMap<usize, usize>,
        offsets: &'a [i64],
        chart: &Chart,
    ) -> Self {
        let line = [&chart.centre, &chart.radius];
        let unit = line.iter().filter_map(|it| it.unit()).fold(0, i64::min);
        let (line, grain) = (line.map(|it| it.in_units(unit)), -chart.bend.unit().unwrap_or(0));
        let (lowest, packed) = (offsets.iter().copied().min().unwrap_or(0), BTreeMap::new());
        let bend = chart.bend.negated().in_units(-grain);
        Inflow { polynomials, degrees, offsets, lowest, line, unit, bend, grain, packed }
    }

    /// Sum[p y] over some terms of an equation, with its factors from the chart, from u^`lowest` on.
    /// Those whose size is more than `range` bits below the largest are left out, and returned.
    pub fn of(
        &mut self,
        denominator: usize,
        terms: impl Iterator<Item = (usize, usize)>,
        series: &[Fixed],
        range: i64,
    ) -> (Fixed, Vec<(usize, usize)>) {
        let polynomials = self.polynomials;
        let top =
            |&(own, column): &(usize, usize)| Some(polynomials[own].top? + series[column].top?);
        let terms = Vec::from_iter(terms.filter(|term| top(term).is_some()));
        let Some(highest) = terms.iter().filter_map(top).max() else { return Default::default() };
        let length = terms.iter().map(|term| polynomials[term.0].coefficients.len());
        let length = length.fold(0, usize::max);
        let degree = if self.bend.is_zero() { length - 1 } else { self.degrees[&denominator] - 2 };
        // What one power of x, or of its denominator, can add to a coefficient.
        let step =
            self.line.iter().map(|it| it.bits() + 2).fold(-self.unit, i64::max) + self.grain + 1;
        let growth = step * degree as i64
            + self.line[1].bits()
            + i64::from((terms.len() * length).ilog2())
            + 4;
        let (terms, left): (Vec<_>, _) =
            terms.into_iter().partition(|term| top(term) >= Some(highest - range - growth));
        let unit_of = |&(own, column): &(usize, usize)| polynomials[own].unit + series[column].unit;
        let unit = terms.iter().map(unit_of).fold(highest, i64::min);
        let width = (highest - unit + growth + 63) / 64 * 64;

        let mut parts = vec![Gaussian::default(); length];
        for term @ &(own, column) in &terms {
            let packed = self.packed.entry((column, width)).or_insert_with(|| {
                Gaussian::packed(&series[column].coefficients, width)
                    .shifted(width * (self.offsets[column] - self.lowest))
            });
            for (part, factor) in parts.iter_mut().zip(&polynomials[own].coefficients) {
                part.add_product(packed, &factor.clone().shifted(unit_of(term) - unit));
            }
        }
        let unit = unit + self.unit * (degree as i64 + 1) - self.grain * degree as i64;
        (Fixed::new(self.in_chart(parts, degree, width).unpacked(width), unit), left)
    }

    /// radius (1 - bend u)^`degree` Sum[x^i parts[i]], with the units of its factors cleared.
    fn in_chart(&self, parts: Vec<Gaussian>, degree: usize, width: i64) -> Gaussian {
        let [centre, radius] = &self.line;
        let parts = (0..).zip(parts).map(|(i, it)| it.shifted(-self.unit * (degree as i64 - i)));
        let mut parts = Vec::from_iter(parts);
        // To powers of x - centre.
        for low in 0..parts.len() {
            for i in (low + 1..parts.len()).rev() {
                let (lower, higher) = parts.split_at_mut(i);
                lower[i - 1].add_product(&higher[0], centre);
            }
        }
        parts.resize_with(degree + 1, Gaussian::default);
        let (mut sum, mut power) = (Gaussian::default(), radius.clone());
        for (k, part) in (0..).zip(parts) {
            let turned = sum.times(&self.bend).shifted(width);
            sum = sum.shifted(self.grain);
            sum.add_product(&turned, &1.into());
            sum.add_product(&part.shifted(k * width), &power);
            power = power.times(radius).shifted(self.grain);
        }
        sum
    }
}
