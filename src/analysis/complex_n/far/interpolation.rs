//! Sums that grow exponentially, from their values at the integers.
//!
//! An expansion cannot serve here: its best error is about 1, and the recursion keeps that. But for
//! letters z^k/(k + b)^c the sum of depth d is a mean, with a total weight of at most |z_1 ... z_d|,
//! of divided differences of t^(n + d - 1) at the points 1, y_1, y_1 y_2, ..., where |y_i| <= |z_i|.
//! With r the product of the max(1, |z_i|), Hermite and Genocchi's formula bounds its continuation
//! by r^(Re n) |Binomial[n + d - 1, d]|. So, with n = n_0 + 2 m and n_0 either 2 or 3,
//!
//! G(m) = S(n)/r^(2 m) has |G(m)| <= r^3 3^d |m + 1|^d at Re m >= 0.
//!
//! Hermite's integral for the error of the polynomial through m = 1, ..., M, taken along the
//! imaginary axis, is then at most r^3 3^d (d + 2)! |(1 - m)(1 - m/2)...(1 - m/M)| at Re m >= 1.

use super::Far;
use crate::Parity;
use crate::complex_n::recursion::layout::Layout;
use crate::complex_n::recursion::number::enclose;
use std::f64::consts::LN_2;
use sumflow_algebra::{Approximation, Poly, Undecided, Var};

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
    /// r^3 3^d (d + 2)!.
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
        let whole = |value: i64| Approximation::integer(value, 64);
        let mut shapes = vec![(whole(1), 0)];
        for &(summand, inner) in &layout.sums {
            let letter = &layout.summands[summand].letter;
            if !letter.product().is_geometric()
                || !is_plain(letter.rational().pow(-1).to_poly(Var::N))
            {
                return Err(Undecided(
                    "sums that grow exponentially are continued only among generalized and \
                     cyclotomic sums"
                        .into(),
                ));
            }
            let (base, (growth, depth)) =
                (enclose(letter.product().ratio(), 64)?.size(), &shapes[inner]);
            let growth =
                if base.is_below(&whole(1)) { growth.clone() } else { growth.times(&base).size() };
            shapes.push((growth, depth + 1));
        }
        let rate = shapes.iter().map(|shape| shape.0.centre()[0].powi(2)).fold(2.0, f64::max);
        let depth = shapes.iter().map(|shape| shape.1).max().unwrap_or(0);
        let nodes = nodes(rate, (goal + 8 * depth + 16) as f64, points)?.max(depth as usize + 2);
        let (bits, first) = (nodes as i64 + goal + 64, if parity == Parity::Even { 2 } else { 3 });

        let (one, steps) = (Approximation::integer(1, bits), layout.steps(bits)?);
        let column = |(growth, depth): &(Approximation, i64)| {
            let factor = (1..=depth + 2).fold(whole(3).pow(*depth), |all, k| all.times(&whole(k)));
            Column {
                growth: growth.with_bits(bits),
                error: growth.pow(3).times(&factor),
                values: Vec::new(),
            }
        };
        let (mut sums, mut weight) =
            (Vec::from_iter(shapes[1..].iter().map(column)), one.negated());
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

/// Whether a polynomial is (n + b)^c with a rational b >= 0 and c >= 1.
fn is_plain(poly: Option<Poly>) -> bool {
    poly.filter(|poly| poly.is_rational() && poly.degree() > 0).is_some_and(|poly| {
        let offset =
            poly.coefficient(poly.degree() - 1) / sumflow_algebra::Fraction::from(poly.degree());
        offset >= 0.into() && poly == Poly::linear(offset).pow(poly.degree())
    })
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
