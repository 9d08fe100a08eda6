//! Proved bounds for what a truncated expansion leaves out.
//!
//! All hold in the region Re n >= 0, |n| >= N, with x = 1/n and L the principal logarithm. There
//! |L| <= log |n| + pi/2 <= B (|n|/N)^(1/B) for each B >= log N + pi/2. With B at least the highest
//! power of L, all the logarithms cost a factor B^m and one power of n.

use crate::large_n::antidifference::{Step, inverse_factorials};
use crate::large_n::series::{Quotient, Series, combine};
use sumflow_algebra::Approximation;

/// Bounds need few digits.
const BITS: i64 = 40;

/// The bound size (N/|n|)^order.
#[derive(Clone)]
pub(super) struct Bound {
    pub size: Approximation,
    pub order: i64,
}

impl Bound {
    pub fn plus(&self, other: &Bound) -> Bound {
        Bound { size: self.size.plus(&other.size), order: self.order.min(other.order) }
    }

    pub fn times(&self, other: &Bound) -> Bound {
        Bound { size: self.size.times(&other.size), order: self.order + other.order }
    }
}

fn whole(value: i64) -> Approximation {
    Approximation::integer(value, BITS)
}

/// The region, and what its bounds share.
pub(super) struct Region {
    start: i64,
    /// 1/N.
    step: Approximation,
    /// B^m/m!.
    logs: Vec<Approximation>,
    weights: Vec<Approximation>,
}

impl Region {
    /// The region from N = `start` on, for at most `depth` logarithms.
    pub fn new(start: i64, depth: usize) -> Region {
        let logarithm = whole(((start as f64).ln() + 1.6).max(depth as f64).ceil() as i64);
        let weights = inverse_factorials(whole(1), depth + 1);
        let logs = (0..).zip(&weights).map(|(m, weight)| logarithm.pow(m).times(weight)).collect();
        Region { start, step: whole(start).pow(-1), logs, weights }
    }

    fn row(&self, row: &[Approximation]) -> Approximation {
        let sizes = Vec::from_iter(row.iter().map(Approximation::size));
        Approximation::dot(sizes.iter().zip(&self.logs[..row.len()]), BITS)
    }

    fn polynomial(&self, sizes: impl DoubleEndedIterator<Item = Approximation>) -> Approximation {
        sizes.rfold(whole(0), |sum, size| sum.times(&self.step).plus(&size))
    }

    /// Bounds the sum of `row(t) x^t` over a range of powers.
    fn rows(&self, powers: std::ops::Range<i64>, row: impl Fn(i64) -> Vec<Approximation>) -> Bound {
        let (first, sizes) = (powers.start, powers.map(|t| self.row(&row(t))));
        Bound { size: self.polynomial(sizes).times(&self.step.pow(first)), order: first - 1 }
    }

    /// Bounds 1/(1 - x feedback(x)); `None` if it may have a pole in the region.
    fn reciprocal(&self, feedback: &[Approximation]) -> Option<Bound> {
        let rest = self.polynomial(feedback.iter().map(Approximation::size)).times(&self.step);
        let least = whole(1).minus(&rest);
        whole(0).is_below(&least).then(|| Bound { size: least.pow(-1), order: 0 })
    }

    /// Bounds a rational function.
    pub fn quotient(&self, quotient: &Quotient<Approximation>) -> Option<Bound> {
        let top = self.polynomial(quotient.top.iter().map(Approximation::size));
        let top = Bound { size: top.times(&self.step.pow(quotient.low)), order: quotient.low };
        Some(top.times(&self.reciprocal(&quotient.feedback)?))
    }

    /// Bounds factor series - product, which is a polynomial in x and L over the denominator.
    pub fn left_by_product(
        &self,
        series: &Series<Approximation>,
        factor: &Quotient<Approximation>,
        product: &Series<Approximation>,
    ) -> Option<Bound> {
        let above = series.end() + factor.low + factor.top.len() as i64;
        let powers = product.end()..above.max(product.end() + factor.feedback.len() as i64);
        let rest = self.rows(powers, |t| {
            let above = series.pairs(&factor.top, t - factor.low);
            combine(above.chain(product.pairs(&factor.feedback, t - 1)))
        });
        Some(rest.times(&self.reciprocal(&factor.feedback)?))
    }

    /// Bounds u P - u Q(n) + v Q(n-1) at Re n >= 1, for the Q and W that [`Step::solve`] gave.
    pub fn left_by_sum(
        &mut self,
        step: &Step<Approximation>,
        [summand, sum, moved]: [&Series<Approximation>; 3],
    ) -> Option<Bound> {
        let end = summand.end();
        let overflow = self.rows(end..end + step.u.len() as i64 - 1, |t| {
            let known = summand.pairs(&step.u, t).chain(moved.pairs(&step.v, t));
            combine(known.chain(sum.pairs(&step.gap, t)))
        });
        let v = self.quotient(&Quotient { low: 0, top: step.v.clone(), feedback: Vec::new() })?;
        Some(overflow.plus(&self.left_by_shift(sum, end).times(&v)))
    }

    /// Bounds the powers of x from `end` on in Q(n-1).
    ///
    /// x^j L^m becomes x^j (1 - x)^-j (L + log(1 - x))^m, which has the majorant x^j |L|^m (1 - x)^-p
    /// with p = |j| + m, if |L| is taken to be at least 1. From its power t on, (1 - x)^-p is at most
    /// Binomial[p + t - 1, t] |x|^t (1 - |x|)^(-p - t).
    fn left_by_shift(&mut self, series: &Series<Approximation>, end: i64) -> Bound {
        let logs = series.width().saturating_sub(1) as i64;
        let most = (end + logs - 2 * series.low.min(0)).max(0);
        if self.weights.len() as i64 <= most {
            self.weights = inverse_factorials(whole(1), 2 * most as usize + 1);
        }
        let (weight, mut size) = (|k: i64| &self.weights[k as usize], whole(0));
        for (j, row) in (series.low..).zip(&series.rows).filter(|(j, _)| j.abs() + logs > 0) {
            let (p, t) = (j.abs() + logs, end - j);
            size = size
                .plus(&self.row(row).times(weight(p - 1)).times(weight(t)).over(weight(p + t - 1)));
        }
        let scale = whole(1).minus(&self.step).pow(-most).times(&self.step.pow(end));
        Bound { size: size.times(&scale), order: end - 1 }
    }

    /// Bounds the sum over k >= 1 of h(n + k)/h(n) f(n + k), given bounds of f and of ratio - z, where
    /// |z| <= 1. `None` if that does not show that the sum converges.
    ///
    /// Let |ratio| <= 1 + c/|n|, and s = k/|n|. Since |n + k|^2 >= |n|^2 (1 + s^2), the quotient of the
    /// products is at most exp(c asinh s) <= 2^c (1 + s^2)^(c/2). If f's order is at least c + 2, what
    /// is left to sum is 1/(1 + s^2), which gives at most |n| pi/2.
    pub fn tail(&self, summand: &Bound, drift: &Bound) -> Option<Bound> {
        let c = drift.size.times(&whole(self.start)).size().centre()[0].ceil();
        (c + 2.0 <= summand.order as f64).then(|| {
            let factor = whole(2).pow(c as i64 + 1).times(&whole(self.start));
            Bound { size: summand.size.times(&factor), order: summand.order - 1 }
        })
    }

    /// Bounds the sum of h(k)/h(n) f(k) over N < k <= n at the integers, where |z| is `growth` > 1.
    /// With each step down from n, the bound of a term gains at most (1 + 1/N)^order/|ratio|.
    pub fn head(&self, summand: &Bound, drift: &Bound, growth: &Approximation) -> Option<Bound> {
        let (least, gain) = (growth.minus(&drift.size), whole(1).plus(&self.step));
        let gain = gain.pow(summand.order.max(0));
        (drift.order >= 0 && gain.is_below(&least)).then(|| {
            let factor = least.over(&least.minus(&gain));
            Bound { size: summand.size.times(&factor), order: summand.order }
        })
    }
}
