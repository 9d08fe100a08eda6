//! The coefficients in a disc beyond the first, in fixed point, and a bound on their residuals.
//!
//! The components are taken one after another, so all that the lower ones give is known at once.
//! Only the division at each level rounds. The equations are those of the balls' centres, and what
//! the true ones differ by counts as a part of the residual.

use super::inflow::{Fixed, Inflow};
use super::majorant::{Majorant, small, total};
use super::recursion::{Recursion, solve};
use sumflow_algebra::{Approximation as Ball, Gaussian};

/// What a coefficient keeps below the size that no longer matters.
const SPARE_BITS: i64 = 14;
/// A series ends this many bits below the error that it starts with, so that it adds little to it.
const BELOW_ERROR: i64 = 10;

/// A factor, times a series of the component so many levels before. After the nodes' own series
/// come those of -u y'.
struct Tap {
    factor: Gaussian,
    series: usize,
    lag: usize,
}

/// One node's equation, in units of 2^`unit`.
struct Row {
    taps: Vec<Tap>,
    /// By level. Each is taken when its level comes.
    inflow: Vec<Gaussian>,
    unit: i64,
    /// The sum of the sizes so far.
    residual: Gaussian,
}

/// Each node's polynomial, whose first coefficients are the head's, rounded. With it comes a bound
/// on the levels of its residual r beyond the head.
pub(super) fn continued(
    head: &Recursion,
    mut inflow: Inflow,
    majorant: &Majorant,
) -> (Vec<Fixed>, Vec<Ball>) {
    let (system, count) = (head.system, head.series.len());
    let (mut series, mut residuals) = (vec![Fixed::default(); count], vec![small(0); count]);
    let mut left = vec![Vec::new(); count];
    for component in &system.components {
        let inflows = Vec::from_iter(component.iter().map(|&node| {
            let own = &system.nodes[node];
            let below = own.terms.iter().copied().filter(|term| !component.contains(&term.1));
            let mut found;
            (found, left[node]) = inflow.of(own.denominator, below, &series, 2 * head.bits);
            let first =
                inflow.lowest + 1 - head.offsets[node] - head.scaled[own.denominator].valuation;
            let absent = found.coefficients.len().min((-first).max(0) as usize);
            found.coefficients.splice(..absent, (0..first).map(|_| Gaussian::default()));
            found
        }));
        let Some(units) = units(head, component, &inflows, majorant) else { continue };
        let rows = component.iter().zip(inflows);
        let mut rows =
            Vec::from_iter(rows.map(|(&i, own)| Row::new(head, component, &units, i, own)));
        let found = run(head, component, &units, &mut rows);
        for (((&node, own), unit), row) in component.iter().zip(found).zip(units).zip(rows) {
            series[node] = Fixed::new(own, unit);
            residuals[node] = Ball::of_units(&row.residual, row.unit, 32).size();
        }
    }
    // The true polynomial and the one that was used lie in the same balls.
    let doubts = head.scaled.iter().map(|it| total(it.coefficients.iter().map(Ball::radius)));
    let doubts = Vec::from_iter(doubts.map(|radius| radius.plus(&radius)));
    let sizes = Vec::from_iter(series.iter().map(Fixed::size));
    for (node, own) in system.nodes.iter().enumerate() {
        let highest = series[node].coefficients.len() as i64 + head.offsets[node].abs();
        let slope = sizes[node].times(&small(highest));
        let pairs = own.terms.iter().map(|&(own, column)| (&doubts[own], &sizes[column]));
        let doubt = Ball::dot(pairs.chain([(&doubts[own.denominator], &slope)]), 32);
        let left = left[node].iter().map(|&(own, i)| head.scaled[own].size().times(&sizes[i]));
        residuals[node] = total(left.chain([doubt, residuals[node].clone()]));
    }
    (series, residuals)
}

/// The unit of each node of a component; `None` if they are all 0.
fn units(
    head: &Recursion,
    component: &[usize],
    inflows: &[Fixed],
    majorant: &Majorant,
) -> Option<Vec<i64>> {
    let exponent = |ball: &Ball| (ball.is_finite() && !ball.is_zero()).then(|| ball.exponent());
    let own = |(&node, inflow): (&usize, &Fixed)| {
        let lead = &head.scaled[head.system.nodes[node].denominator].coefficients[0];
        let sizes = head.series[node].iter().filter_map(exponent);
        let size = sizes.chain(inflow.top.map(|top| top - lead.exponent())).max()?;
        let errors = head.series[node].iter().filter_map(|it| exponent(&it.radius()));
        Some(errors.map(|error| error - BELOW_ERROR).fold(size - head.bits, i64::max) - SPARE_BITS)
    };
    let mut units = Vec::from_iter(component.iter().zip(inflows).map(own));
    units.iter().flatten().next()?;
    // A node that starts near 0 has its size from those that drive it.
    for _ in component {
        units = Vec::from_iter(component.iter().zip(&units).map(|(&node, &unit)| {
            let driven = head.system.nodes[node].terms.iter().filter_map(|&(own, column)| {
                let other = units[component.iter().position(|&it| it == column)?]?;
                Some(other + exponent(&majorant.bounds[own])? - SPARE_BITS)
            });
            driven.chain(unit).max()
        }));
        if !units.contains(&None) {
            break;
        }
    }
    Some(units.into_iter().map(|unit| unit.expect("each node is driven by the others")).collect())
}

impl Row {
    fn new(
        head: &Recursion,
        component: &[usize],
        units: &[i64],
        node: usize,
        inflow: Fixed,
    ) -> Row {
        let place = |node: usize| component.iter().position(|&it| it == node);
        let own = &head.system.nodes[node];
        let terms =
            own.terms.iter().filter_map(|&it| Some((it.0, place(it.1)?, head.lag(node, it))));
        let derived = place(node).map(|place| (own.denominator, units.len() + place, 0));
        let terms = Vec::from_iter(terms.chain(derived).map(|(own, series, lag)| {
            let factors = Fixed::centres(&head.scaled[own].coefficients);
            (factors.unit + units[series % units.len()], factors.coefficients, series, lag)
        }));
        let unit = terms.iter().map(|term| term.0).min().expect("there is a denominator");
        let taps = terms.into_iter().flat_map(|(own, factors, series, lag)| {
            let factors = (lag..).zip(factors).filter(|(_, factor)| !factor.is_zero());
            factors.map(move |(lag, it)| Tap { factor: it.shifted(own - unit), series, lag })
        });
        let rounded = inflow.coefficients.into_iter().map(|it| it.shifted(inflow.unit - unit));
        let inflow = Vec::from_iter(rounded);
        Row { taps: taps.collect(), residual: (2 * inflow.len() as i64).into(), inflow, unit }
    }

    /// Sum[p y] - q u y' at a level, with the coefficients that are there so far.
    fn excess(&mut self, series: &[Vec<Gaussian>], level: usize) -> Gaussian {
        let mut sum = self.inflow.get_mut(level).map(std::mem::take).unwrap_or_default();
        for tap in &self.taps {
            if let Some(coefficient) = series[tap.series].get(level.wrapping_sub(tap.lag)) {
                sum.add_product(coefficient, &tap.factor);
            }
        }
        sum
    }

    /// The factor by which a node's coefficient of u^n enters the equation of its own level.
    fn entry(&self, place: usize, size: usize, n: i64) -> Gaussian {
        let mut sum = Gaussian::default();
        for tap in self.taps.iter().filter(|tap| tap.lag == 0 && tap.series % size == place) {
            sum.add_product(&tap.factor, &if tap.series < size { -1 } else { n }.into());
        }
        sum
    }
}

/// Adds levels to the head of a component until they no longer matter.
fn run(
    head: &Recursion,
    component: &[usize],
    units: &[i64],
    rows: &mut [Row],
) -> Vec<Vec<Gaussian>> {
    let (size, first) = (component.len(), head.series[component[0]].len());
    let power = |place: usize, level: usize| level as i64 + head.offsets[component[place]];
    let mut series = vec![Vec::new(); 2 * size];
    let push = |series: &mut [Vec<Gaussian>], place: usize, coefficient: Gaussian| {
        let n = power(place, series[place].len());
        series[size + place].push(coefficient.times(&(-n).into()));
        series[place].push(coefficient);
    };
    for (place, &node) in component.iter().enumerate() {
        head.series[node].iter().for_each(|it| push(&mut series, place, it.in_units(units[place])));
    }
    let taps =
        || rows.iter().enumerate().flat_map(|(i, row)| row.taps.iter().map(move |it| (i, it)));
    let is_coupled = taps().any(|(place, tap)| tap.lag == 0 && tap.series % size != place);
    let lag = taps().map(|(_, tap)| tap.lag).fold(0, usize::max);
    let driven = rows.iter().enumerate().filter_map(|(place, row)| {
        let least = row.entry(place, size, power(place, row.inflow.len().max(first))).bits();
        row.inflow.iter().rposition(|it| it.bits() > least + SPARE_BITS)
    });
    // A series in a power of u has gaps, which must not be taken for its end.
    let (mut level, mut last) = (first, driven.fold(first, usize::max));
    while level <= last + lag && level < first + 8 * head.bits as usize {
        let sides = Vec::from_iter(rows.iter_mut().map(|row| row.excess(&series, level)));
        let solution = if is_coupled {
            coupled(rows, sides, |place| power(place, level))
        } else {
            let each = rows.iter_mut().zip(sides).enumerate().map(|(place, (row, side))| {
                let diagonal = row.entry(place, size, power(place, level));
                // The quotient is off by less than 2.
                (0..2).for_each(|_| row.residual.add_size(&diagonal));
                side.over(&diagonal)
            });
            each.collect()
        };
        for (place, coefficient) in solution.into_iter().enumerate() {
            if coefficient.bits() > SPARE_BITS {
                last = last.max(level);
            }
            push(&mut series, place, coefficient);
        }
        level += 1;
    }
    for row in rows {
        for level in level..row.inflow.len().max(level + lag) {
            let excess = row.excess(&series, level);
            row.residual.add_size(&excess);
        }
    }
    series.truncate(size);
    series
}

/// A level whose coefficients enter each other's equations, as they do only at x = 0.
fn coupled(rows: &mut [Row], sides: Vec<Gaussian>, power: impl Fn(usize) -> i64) -> Vec<Gaussian> {
    let size = rows.len();
    let entries = |row: &Row| Vec::from_iter((0..size).map(|i| row.entry(i, size, power(i))));
    let matrix = Vec::from_iter(rows.iter().map(entries));
    let bits = sides.iter().map(Gaussian::bits).fold(0, i64::max) + 32;
    let balls = |all: &Vec<Gaussian>| all.iter().map(|it| Ball::of_units(it, 0, bits)).collect();
    let solution = solve(matrix.iter().map(balls).collect(), balls(&sides));
    let solution = Vec::from_iter(solution.iter().map(|it| it.in_units(0)));
    for ((row, entries), side) in rows.iter_mut().zip(&matrix).zip(sides) {
        let mut excess = side.times(&(-1).into());
        entries.iter().zip(&solution).for_each(|(entry, it)| excess.add_product(it, entry));
        row.residual.add_size(&excess);
    }
    solution
}
