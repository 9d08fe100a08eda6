//! The coefficients of the series in a disc, one level after another, and their residuals.

use super::majorant::{Majorant, small};
use sumflow_algebra::Approximation as Ball;
use sumflow_systems::points::Large;

/// What a coefficient keeps below the size that no longer matters.
const SPARE_BITS: i64 = 16;

/// A polynomial in u, as u^valuation times these coefficients.
pub(super) struct Scaled {
    pub valuation: i64,
    pub coefficients: Vec<Ball>,
}

/// The coefficients so far. A level is an index less the node's offset.
pub(super) struct Recursion<'a> {
    system: &'a Large,
    bits: i64,
    scaled: &'a [Scaled],
    offsets: &'a [i64],
    pub series: Vec<Vec<Ball>>,
    /// Those of -u y'.
    derived: Vec<Vec<Ball>>,
    /// By node, the binary exponent below which a coefficient no longer matters.
    pub negligible: Vec<i64>,
}

impl<'a> Recursion<'a> {
    pub fn new(
        system: &'a Large,
        bits: i64,
        scaled: &'a [Scaled],
        offsets: &'a [i64],
        head: Vec<Vec<Ball>>,
    ) -> Self {
        let (series, negligible) = (vec![Vec::new(); head.len()], vec![i64::MIN / 2; head.len()]);
        let mut recursion = Recursion {
            system,
            bits,
            scaled,
            offsets,
            derived: series.clone(),
            series,
            negligible,
        };
        for (node, own) in head.into_iter().enumerate() {
            for coefficient in own {
                recursion.push(node, coefficient, false);
            }
        }
        recursion
    }

    /// Returns whether the coefficient matters.
    fn push(&mut self, node: usize, coefficient: Ball, is_rounded: bool) -> bool {
        let (size, bits) = (coefficient.exponent(), self.bits);
        let error = if is_rounded {
            i64::MIN
        } else {
            coefficient.minus(&coefficient.midpoint(bits)).exponent()
        };
        self.negligible[node] = self.negligible[node].max(size.saturating_sub(bits)).max(error);
        let n = self.series[node].len() as i64 + self.offsets[node];
        self.derived[node].push(coefficient.times(&small(-n)));
        self.series[node].push(coefficient);
        size > self.negligible[node]
    }

    /// By how many levels a term of a node's equation lags behind.
    fn lag(&self, node: usize, (own, column): (usize, usize)) -> usize {
        let denominator = &self.scaled[self.system.nodes[node].denominator];
        (self.offsets[column] + self.scaled[own].valuation
            - self.offsets[node]
            - denominator.valuation) as usize
    }

    /// Sum[p y] - q u y' at a level, with the coefficients that are there so far.
    fn excess(&self, node: usize, level: usize) -> Ball {
        let own = &self.system.nodes[node];
        let terms =
            own.terms.iter().map(|&term| (term.0, &self.series[term.1], self.lag(node, term)));
        let pairs = terms.chain([(own.denominator, &self.derived[node], 0)]).flat_map(
            |(position, series, lag)| {
                let (count, factors) =
                    ((level + 1).saturating_sub(lag), &self.scaled[position].coefficients);
                let range = count.saturating_sub(series.len())..count.min(factors.len());
                range.map(move |i| (&factors[i], &series[count - 1 - i]))
            },
        );
        Ball::dot(pairs, self.bits)
    }

    /// The matrix by which a component's coefficients of a level enter its equations.
    fn matrix(&self, component: &[usize], level: usize) -> Vec<Vec<Ball>> {
        let row = |&node: &usize| {
            let own = &self.system.nodes[node];
            let n = small(level as i64 + self.offsets[node]);
            let diagonal = self.scaled[own.denominator].coefficients[0].times(&n);
            let zero = Ball::integer(0, self.bits);
            let mut row = Vec::from_iter(
                component
                    .iter()
                    .map(|&it| if it == node { diagonal.clone() } else { zero.clone() }),
            );
            for &term in own.terms.iter().filter(|&&term| self.lag(node, term) == 0) {
                if let Some(position) = component.iter().position(|&it| it == term.1) {
                    row[position] = row[position].minus(&self.scaled[term.0].coefficients[0]);
                }
            }
            row
        };
        component.iter().map(row).collect()
    }

    /// Adds levels until they no longer matter, rounded from the level `rounded` on. Gives a bound on
    /// r/q for each node.
    pub fn run(&mut self, rounded: usize, majorant: &Majorant) -> Vec<Ball> {
        let (system, bits) = (self.system, self.bits);
        let lags = (0..)
            .zip(&system.nodes)
            .flat_map(|(node, own)| own.terms.iter().map(move |&term| (node, term)));
        let lag = lags.map(|(node, term)| self.lag(node, term)).max().unwrap_or(0);
        let width = lag + self.scaled.iter().map(|it| it.coefficients.len()).max().unwrap_or(0);
        // A series in a power of u has gaps, which must not be taken for its end.
        let gaps = self.scaled.iter().flat_map(|it| it.coefficients.split(|c| !c.is_zero()));
        let patience = 3 + lag + gaps.map(<[_]>::len).max().unwrap_or(0);

        let mut residuals = vec![small(0); system.nodes.len()];
        let mut note = |node: usize, r: Ball| residuals[node] = residuals[node].plus(&r.size());
        let (mut level, mut quiet) = (self.series.first().map_or(rounded, Vec::len), 0);
        while level < rounded || quiet < patience && level < rounded + 8 * bits as usize {
            quiet += 1;
            for component in &system.components {
                let sides = Vec::from_iter(component.iter().map(|&node| self.excess(node, level)));
                let matrix = self.matrix(component, level);
                let mut solution = solve(matrix.clone(), sides.clone());
                if level >= rounded {
                    for (&node, coefficient) in component.iter().zip(&mut solution) {
                        // The later a term is, the fewer of its digits reach the sum.
                        let useful = coefficient.exponent().saturating_sub(self.negligible[node]);
                        *coefficient = coefficient
                            .midpoint(useful.saturating_add(SPARE_BITS).clamp(SPARE_BITS, bits));
                    }
                    for ((&node, row), side) in component.iter().zip(&matrix).zip(&sides) {
                        note(node, side.minus(&Ball::dot(row.iter().zip(&solution), bits)));
                    }
                }
                for (&node, coefficient) in component.iter().zip(solution) {
                    quiet *= usize::from(!self.push(node, coefficient, level >= rounded));
                }
            }
            level += 1;
        }
        for node in 0..system.nodes.len() {
            (level..level + width).for_each(|level| note(node, self.excess(node, level)));
        }
        residuals
            .iter()
            .zip(&system.nodes)
            .map(|(r, own)| r.times(&majorant.bounds[own.denominator]).size())
            .collect()
    }
}

/// Gaussian elimination. Past the resonances the diagonal dominates, so it needs no pivoting.
fn solve(mut matrix: Vec<Vec<Ball>>, mut sides: Vec<Ball>) -> Vec<Ball> {
    for pivot in 0..sides.len() {
        for row in (0..sides.len()).filter(|&row| row != pivot) {
            if matrix[row][pivot].is_zero() {
                continue;
            }
            let factor = matrix[row][pivot].over(&matrix[pivot][pivot]);
            let pairs = matrix[row].iter().zip(&matrix[pivot]);
            let rest =
                Vec::from_iter(pairs.skip(pivot + 1).map(|(own, it)| own.minus(&factor.times(it))));
            matrix[row].splice(pivot + 1.., rest);
            sides[row] = sides[row].minus(&factor.times(&sides[pivot]));
        }
    }
    sides.iter().enumerate().map(|(i, side)| side.over(&matrix[i][i])).collect()
}
