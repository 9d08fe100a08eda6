//! Bounds on the coefficients of a system in a disc, and on the errors that they let through.
//!
//! The disc is |u| <= 1. A sum of the sizes of a polynomial's coefficients bounds it there. All
//! bounds are short numbers that are rounded up.

use sumflow_algebra::{Approximation as Ball, Classical};
use sumflow_systems::points::Large;

/// The precision of bounds.
const BITS: i64 = 32;

pub fn small(value: i64) -> Ball {
    Ball::integer(value, BITS)
}

/// The largest of some bounds.
pub fn largest(bounds: impl Iterator<Item = Ball>) -> Ball {
    let larger = |a: Ball, b: Ball| if a.is_below(&b) || !b.is_finite() { b } else { a };
    bounds.map(|bound| bound.size()).fold(small(0), larger)
}

pub(super) fn total(terms: impl Iterator<Item = Ball>) -> Ball {
    terms.fold(small(0), |sum, term| sum.plus(&term.size())).size()
}

/// The coefficient of u^n in a product.
fn coefficient(left: &[Ball], right: &[Ball], n: usize, bits: i64) -> Ball {
    let range = (n + 1).saturating_sub(right.len())..left.len().min(n + 1);
    Ball::dot(range.map(|i| (&left[i], &right[n - i])), bits)
}

/// For each of the polynomials, a bound on its quotient by its denominator q, and for q itself one
/// on 1/q. With w near 1/q, that is a bound on p w/(q w). `None` unless q w stays near 1, which
/// also proves that the disc holds no singular point.
pub(super) fn quotients(system: &Large, polynomials: &[&[Ball]]) -> Option<Vec<Ball>> {
    let (mut bounds, mut inverse, mut slack) = (Vec::new(), Vec::new(), small(1));
    for (position, (own, (_, denominator))) in
        polynomials.iter().zip(&system.polynomials).enumerate()
    {
        let bits = 64 + 2 * polynomials[*denominator].len() as i64;
        if position == *denominator {
            inverse = vec![Ball::integer(1, bits).over(&own[0]).midpoint(bits)];
            for n in 1..if own.len() > 1 { 2 * own.len() + 8 } else { 0 } {
                inverse.push(
                    coefficient(own, &inverse, n, bits).times(&inverse[0]).negated().midpoint(bits),
                );
            }
        }
        let mut product =
            (0..own.len() + inverse.len() - 1).map(|n| coefficient(own, &inverse, n, bits));
        if position == *denominator {
            let first = product.next()?.minus(&small(1));
            slack = small(1).minus(&total(product.chain([first])));
            small(1).is_below(&slack.times(&small(2))).then_some(())?;
            bounds.push(total(inverse.iter().cloned()).over(&slack).size());
        } else {
            bounds.push(total(product).over(&slack).size());
        }
    }
    Some(bounds)
}

/// A matrix M of bounds for the nodes, with a norm for each of its irreducible components.
pub(super) struct Majorant<'a> {
    system: &'a Large,
    /// By polynomial.
    pub bounds: Vec<Ball>,
    weights: Vec<Ball>,
    /// By node: its row of M within the component, in the weighted maximum norm.
    pub norms: Vec<Ball>,
}

impl<'a> Majorant<'a> {
    pub fn new(system: &'a Large, bounds: Vec<Ball>) -> Majorant<'a> {
        let [weights, norms] = [1, 0].map(|value| vec![small(value); system.nodes.len()]);
        let mut majorant = Majorant { system, bounds, weights, norms };
        for component in &system.components {
            // Any weights are right. These approach Perron's vector, which gives the least norm.
            for round in (0..if component.len() > 1 { 16 } else { 1 }).rev() {
                for &node in component {
                    let (own, weight) = (
                        majorant.row(node, &majorant.weights, component, true),
                        &majorant.weights[node],
                    );
                    majorant.norms[node] = own.over(weight).size();
                    let mean = own.plus(weight).times(weight).apply(Classical::Sqrt);
                    if let Some(mean) = mean.filter(|_| round > 0) {
                        majorant.weights[node] = mean.size();
                    }
                }
            }
        }
        majorant
    }

    /// A row of M times a vector, over the columns inside a component or outside it.
    fn row(&self, node: usize, vector: &[Ball], component: &[usize], inside: bool) -> Ball {
        let terms = self.system.nodes[node]
            .terms
            .iter()
            .filter(|term| component.contains(&term.1) == inside);
        Ball::dot(terms.map(|&(own, column)| (&self.bounds[own], &vector[column])), BITS).size()
    }

    /// Bounds on r/q, from those on each node's r.
    pub fn divided(&self, residuals: &[Ball]) -> impl Iterator<Item = Ball> {
        let each = residuals.iter().zip(&self.system.nodes);
        each.map(|(r, own)| r.times(&self.bounds[own.denominator]).size())
    }

    /// An n for which n plus each node's offset is a third above its norm, if that is not huge.
    pub fn dominant(&self, offsets: &[i64]) -> Option<i64> {
        let least = |(norm, offset): (&Ball, &i64)| {
            (norm.exponent() < 30).then(|| (norm.centre()[0] * 4.0 / 3.0) as i64 + 1 - offset)
        };
        self.norms.iter().zip(offsets).map(least).try_fold(1, |n, own| Some(own?.max(n)))
    }

    /// A bound on any e with (n + offset) e <= M e + source, for a [dominant](Self::dominant) n.
    pub fn solve(&self, n: i64, offsets: &[i64], source: &[Ball]) -> Vec<Ball> {
        let mut errors = vec![small(0); source.len()];
        for component in &self.system.components {
            let norm = largest(component.iter().map(|&node| {
                let inflow = self.row(node, &errors, component, false).plus(&source[node]);
                let margin = small(n + offsets[node]).minus(&self.norms[node]);
                inflow.over(&margin.times(&self.weights[node]))
            }));
            component
                .iter()
                .for_each(|&node| errors[node] = norm.times(&self.weights[node]).size());
        }
        errors
    }

    /// A bound on Exp[M] times a vector. From the n-th term on, its series is below a geometric one.
    pub fn exponential(&self, mut term: Vec<Ball>) -> Option<Vec<Ball>> {
        let zeros = vec![0; term.len()];
        let (n, mut sum) = (self.dominant(&zeros)?.max(8), vec![small(0); term.len()]);
        let add = |sum: &mut [Ball], term: &[Ball]| {
            sum.iter_mut().zip(term).for_each(|(sum, term)| *sum = sum.plus(term).size());
        };
        for k in 1..n {
            add(&mut sum, &term);
            let next = (0..term.len())
                .map(|node| self.row(node, &term, &[], false).over(&small(k)).size());
            term = next.collect();
        }
        let source = Vec::from_iter(term.iter().map(|term| small(n).times(term)));
        add(&mut sum, &self.solve(n, &zeros, &source));
        Some(sum)
    }
}
