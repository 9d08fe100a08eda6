//! Sums that grow exponentially, from their values at the integers.
//!
//! An expansion cannot serve here: its best error is about 1, and the recursion keeps that. But let a
//! sum have the [`Majorant`] C r^(Re n) |n + 1|^p, and let n = n_0 + 2 m with n_0 either 2 or 3. Then
//!
//! G(m) = S(n)/r^(2 m) has |G(m)| <= C r^3 4^p |m + 1|^p at Re m >= 0.
//!
//! Hermite's integral for the error of the polynomial through m = 1, ..., M, taken along the
//! imaginary axis, is then at most C r^3 4^p (p + 2)! |(1 - m)(1 - m/2)...(1 - m/M)| at Re m >= 1,
//! if M >= p + 2.

use super::Far;
use super::majorant::{Majorant, factorial, whole};
use crate::Parity;
use crate::complex_n::recursion::layout::Layout;
use std::f64::consts::LN_2;
use sumflow_algebra::{Approximation, Undecided};

/// The most values that are interpolated.
const MOST: usize = 12_000;

/// The values of all sums at the nodes.
pub(crate) struct Interpolation {
    /// The precision that the cancellation between nodes takes.
    pub bits: i64,
    first: i64,
    /// The real part of m at which the error is smallest.
    best: f64,
    nodes: usize,
    sums: Vec<Column>,
}

struct Column {
    /// r.
    growth: Approximation,
    /// C r^3 4^p (p + 2)!.
    error: Approximation,
    /// G(k), divided by the product of the (1 - k/j) for j other than k.
    values: Vec<Approximation>,
}

impl Interpolation {
    /// Enough nodes for an error of about 2^-`goal` at these points, after the recursion.
    pub fn new(
        layout: &Layout,
        parity: Parity,
        goal: i64,
        points: &[[f64; 2]],
    ) -> Result<Interpolation, Undecided> {
        let mut bounds = vec![Majorant::one()];
        for &(summand, inner) in &layout.sums {
            bounds.push(bounds[inner].summed(&layout.summands[summand].letter)?);
        }
        let error = |Majorant { size, growth, power }: &Majorant| {
            size.times(&growth.pow(3)).times(&whole(4).pow(*power)).times(&factorial(power + 2))
        };
        let rate = bounds.iter().map(|bound| bound.growth.centre()[0].powi(2)).fold(2.0, f64::max);
        let lost = bounds.iter().map(|bound| error(bound).exponent()).fold(0, i64::max);
        let fewest = bounds.iter().map(|bound| bound.power + 2).fold(0, i64::max) as usize;
        let nodes = nodes(rate, (goal + lost + 8) as f64, points)?.max(fewest);
        let (bits, first) = (nodes as i64 + goal + 64, 2 + parity.residue());

        let (one, steps) = (Approximation::integer(1, bits), layout.steps(bits)?);
        let column = |bound: &Majorant| Column {
            growth: bound.growth.with_bits(bits),
            error: error(bound),
            values: Vec::new(),
        };
        let (mut sums, mut weight) =
            (Vec::from_iter(bounds[1..].iter().map(column)), one.negated());
        let states = steps.ascend(one).skip(first as usize + 1).step_by(2);
        for (k, state) in (1..=nodes as i64).zip(states) {
            // The reciprocal of that product is -(-1)^k Binomial[M, k].
            weight = weight.times(&whole(k - 1 - nodes as i64)).over(&whole(k));
            for (column, value) in sums.iter_mut().zip(&state.sums[1..]) {
                column.values.push(value.times(&weight).over(&column.growth.pow(2 * k)));
            }
        }
        Ok(Interpolation { bits, first, best: nodes as f64 / (rate + 1.0), nodes, sums })
    }
}

/// An estimate of M. The recursion multiplies the error of G by at most about rate^m.
fn nodes(rate: f64, wanted: f64, points: &[[f64; 2]]) -> Result<usize, Undecided> {
    let right = points.iter().map(|point| point[0] / 2.0).fold(0.0, f64::max);
    let height = points.iter().map(|point| point[1].abs() / 2.0).fold(0.5, f64::max);
    let counts = std::iter::successors(Some(32), |count| Some(count + count / 8));
    let is_enough = |count: &usize| {
        let best = (*count as f64 / (rate + 1.0)).max(1.0);
        [best, best.max(right)].into_iter().all(|m| {
            let factors = (1..=*count).map(|k| ((k as f64 - m).hypot(height) / k as f64).ln());
            factors.sum::<f64>() + best * rate.ln() < -wanted * LN_2
        })
    };
    counts.take_while(|count| *count <= MOST).find(is_enough).ok_or_else(|| {
        Undecided("a sum that grows exponentially would need too many values at this n".into())
    })
}

impl Far<Approximation> for Interpolation {
    fn distance(&self, [real, _]: [f64; 2]) -> f64 {
        self.first as f64 + 2.0 * self.best.max(1.5) - real
    }

    fn sums(&self, n: &Approximation) -> Vec<Approximation> {
        let whole = |value: i64| Approximation::integer(value, self.bits);
        let twice = n.minus(&whole(self.first));
        let factor = |k: i64| whole(1).minus(&twice.over(&whole(2 * k)));
        let factors = Vec::from_iter((1..=self.nodes as i64).map(factor));
        // The product of all factors but one, without a division: m may be a node.
        let (mut others, mut all, mut after) = (Vec::new(), whole(1), whole(1));
        for factor in &factors {
            others.push(all.clone());
            all = all.times(factor);
        }
        for (other, factor) in others.iter_mut().zip(&factors).rev() {
            *other = other.times(&after);
            after = after.times(factor);
        }
        let sums = self.sums.iter().map(|column| {
            let value = Approximation::dot(column.values.iter().zip(&others), self.bits);
            value.widened(&column.error.times(&all)).times(&column.growth.power(&twice))
        });
        std::iter::once(whole(1)).chain(sums).collect()
    }
}
