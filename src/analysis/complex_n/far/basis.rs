//! The value of expansions at one point.

use crate::complex_n::recursion::number::Number;
use crate::complex_n::recursion::product::Gammas;
use crate::complex_n::recursion::rationals::Linear;
use crate::large_n::series::Series;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical};

/// The numbers of some products, each with a series in x for each power of L.
pub(super) type Columns<T> = Vec<(usize, Vec<Linear<T>>)>;

/// For each power of L, the coefficients by the distance of their power of x from the last.
pub(super) fn columns<T>(
    parts: &BTreeMap<usize, Series<Approximation>>,
    end: i64,
    convert: impl Fn(&Approximation) -> T,
) -> Columns<T> {
    let column = |series: &Series<Approximation>, m: usize| {
        let entry = |j: i64| series.row(j).get(m).filter(|c| !c.is_zero()).map(&convert);
        (series.low..end).filter_map(|j| Some(((end - 1 - j) as usize, entry(j)?))).collect()
    };
    let all = |series: &Series<_>| (0..series.width()).map(|m| column(series, m)).collect();
    parts.iter().map(|(product, series)| (*product, all(series))).collect()
}

/// The functions that expansions combine, at one point.
pub(super) struct Basis<T> {
    pub low: i64,
    /// The powers of x, the last first.
    powers: Vec<T>,
    /// L^m/m!.
    pub logs: Vec<T>,
    products: Vec<Option<T>>,
}

impl<T: Number> Basis<T> {
    pub fn new(
        point: &Approximation,
        range: std::ops::Range<i64>,
        logs: usize,
        products: &[Gammas],
    ) -> Self {
        let n = T::from_ball(point);
        let (x, one) = (n.inverse(), n.whole(1));
        // By halves, since a chain of products would widen the balls at each step.
        let ascending = |base: &T, count: i64| {
            let mut all = vec![one.clone(), base.clone()];
            (2..count as usize).for_each(|j| all.push(all[j / 2].times(&all[j - j / 2])));
            all.truncate(count as usize);
            all
        };
        let mut powers = ascending(&x, range.end);
        powers.reverse();
        powers.extend(ascending(&n, 1 - range.start).into_iter().skip(1));
        let mut all = vec![one.clone()];
        if logs > 0 {
            let unbounded = || point.minus(point).pow(-1);
            let logarithm = T::from_ball(&point.apply(Classical::Log).unwrap_or_else(unbounded));
            (1..=logs)
                .for_each(|m| all.push(all[m - 1].times(&logarithm).over(&n.whole(m as i64))));
        }
        let products = products.iter().map(|h| Some(T::from_ball(&h.at(point)?))).collect();
        Basis { low: range.start, powers, logs: all, products }
    }

    pub fn value(&self, parts: &[(usize, Vec<Linear<T>>)]) -> T {
        let one = &self.logs[0];
        let part = |(product, columns): &(usize, Vec<Linear<T>>)| {
            let mut value = columns[0].at(&self.powers, one);
            for (column, logarithm) in columns.iter().zip(&self.logs).skip(1) {
                value = value.plus(&column.at(&self.powers, one).times(logarithm));
            }
            self.products[*product].as_ref().map(|h| value.times(h)).unwrap_or(value)
        };
        parts.iter().map(part).reduce(|sum, part| sum.plus(&part)).unwrap_or_else(|| one.whole(0))
    }
}
