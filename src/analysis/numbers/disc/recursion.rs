//! The first coefficients of the series in a disc, as balls, one level after another.

use super::inflow::Fixed;
use super::majorant::{small, total};
use sumflow_algebra::Approximation as Ball;
use sumflow_systems::points::Large;

/// A polynomial in u, as u^valuation times these coefficients.
pub(super) struct Scaled {
    pub valuation: i64,
    pub coefficients: Vec<Ball>,
}

impl Scaled {
    /// A bound for |u| <= 1.
    pub fn size(&self) -> Ball {
        total(self.coefficients.iter().cloned())
    }
}

/// The coefficients so far. A level is an index less the node's offset.
pub(super) struct Recursion<'a> {
    pub system: &'a Large,
    pub bits: i64,
    pub scaled: &'a [Scaled],
    pub offsets: &'a [i64],
    pub series: Vec<Vec<Ball>>,
    /// Those of -u y'.
    derived: Vec<Vec<Ball>>,
}

impl<'a> Recursion<'a> {
    pub fn new(
        system: &'a Large,
        bits: i64,
        scaled: &'a [Scaled],
        offsets: &'a [i64],
        head: Vec<Vec<Ball>>,
    ) -> Self {
        let series = vec![Vec::new(); head.len()];
        let mut recursion =
            Recursion { system, bits, scaled, offsets, derived: series.clone(), series };
        for (node, own) in head.into_iter().enumerate() {
            own.into_iter().for_each(|coefficient| recursion.push(node, coefficient));
        }
        recursion
    }

    fn push(&mut self, node: usize, coefficient: Ball) {
        let n = self.series[node].len() as i64 + self.offsets[node];
        self.derived[node].push(coefficient.times(&small(-n)));
        self.series[node].push(coefficient);
    }

    /// By how many levels a term of a node's equation lags behind.
    pub fn lag(&self, node: usize, (own, column): (usize, usize)) -> usize {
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

    /// Adds the levels below `end`.
    pub fn extend(&mut self, end: usize) {
        for level in self.series.first().map_or(end, Vec::len)..end {
            for component in &self.system.components {
                let sides = component.iter().map(|&node| self.excess(node, level)).collect();
                let solution = solve(self.matrix(component, level), sides);
                component.iter().zip(solution).for_each(|(&node, own)| self.push(node, own));
            }
        }
    }

    /// For each node, a bound on what the later levels of its residual gain if the first
    /// coefficients of these polynomials are the true ones.
    pub fn spill(&self, rounded: &[Fixed]) -> Vec<Ball> {
        // By node, the sum of the errors of its last 0, 1, 2, ... coefficients.
        let errors = Vec::from_iter(self.series.iter().zip(rounded).map(|(own, rounded)| {
            let mut sums = vec![small(0)];
            for (level, ball) in own.iter().enumerate().rev() {
                let error = ball.minus(&rounded.ball(level, self.bits)).size();
                sums.push(sums[sums.len() - 1].plus(&error));
            }
            sums
        }));
        let sizes = Vec::from_iter(self.scaled.iter().map(Scaled::size));
        let pair = |own: usize, column: usize, lag: usize| {
            let reach = (lag + self.scaled[own].coefficients.len()).saturating_sub(1);
            (&sizes[own], &errors[column][reach.min(self.series[column].len())])
        };
        let each = self.system.nodes.iter().enumerate().map(|(node, own)| {
            let highest = small(self.series[node].len() as i64 + self.offsets[node].abs());
            let slope = Ball::dot([pair(own.denominator, node, 0)], 32).times(&highest);
            let terms = own.terms.iter().map(|&it| pair(it.0, it.1, self.lag(node, it)));
            Ball::dot(terms, 32).plus(&slope).size()
        });
        each.collect()
    }
}

/// Gaussian elimination. Past the resonances the diagonal dominates, so it needs no pivoting.
pub(super) fn solve(mut matrix: Vec<Vec<Ball>>, mut sides: Vec<Ball>) -> Vec<Ball> {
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
