//! Dense polynomials in several variables modulo a prime, and their values on a grid.
//!
//! Both ways are a Vandermonde matrix or its inverse along each axis. That is quadratic in a
//! degree, but runs in vector registers over all the other axes and polynomials at once.

use super::{LANES, Prime};

/// Some consecutive points on each axis.
pub(super) struct Grid {
    prime: Prime,
    axes: Vec<Vec<u32>>,
}

impl Grid {
    /// The first points look random, and depend on nothing but the prime.
    pub(super) fn new(prime: Prime, shape: &[usize]) -> Grid {
        let axis = |(position, &length): (u64, &usize)| {
            let mixed =
                (u64::from(prime.get()) + (position << 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let first = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32;
            (0..length as i64).map(|i| prime.reduce(first as i64 + i)).collect()
        };
        Grid { prime, axes: (1..).zip(shape).map(axis).collect() }
    }

    pub(super) fn points(&self) -> usize {
        self.axes.iter().map(Vec::len).product()
    }

    /// From coefficients by powers and then polynomial, to values by polynomial and then point.
    pub(super) fn evaluate(&self, coefficients: Vec<u32>, shape: &[usize]) -> Vec<u32> {
        let p = self.prime;
        self.axes.iter().zip(shape).fold(coefficients, |data, (points, &length)| {
            let powers = |&x| std::iter::successors(Some(1), move |&power| Some(p.mul(power, x)));
            self.apply(points.iter().map(|x| powers(x).take(length).collect()).collect(), &data)
        })
    }

    /// From values to coefficients, both by polynomial first.
    pub(super) fn interpolate(&self, values: &[u32]) -> Vec<u32> {
        let (points, mut by_point) = (self.points(), Vec::with_capacity(values.len()));
        (0..points)
            .for_each(|point| by_point.extend(values.chunks_exact(points).map(|v| v[point])));
        self.axes.iter().fold(by_point, |data, points| self.apply(self.lagrange(points), &data))
    }

    /// Applies a matrix along the first axis, which then becomes the last.
    fn apply(&self, matrix: Vec<Vec<u32>>, data: &[u32]) -> Vec<u32> {
        let (height, stride) = (matrix.len(), data.len() / matrix[0].len());
        let (mut result, mut tile) = (vec![0; height * stride], vec![[0; LANES]; matrix[0].len()]);
        for (first, targets) in (0..).step_by(LANES).zip(result.chunks_mut(LANES * height)) {
            let width = targets.len() / height;
            for (lanes, source) in tile.iter_mut().zip(data.chunks(stride)) {
                lanes[..width].copy_from_slice(&source[first..first + width]);
            }
            for (position, row) in matrix.iter().enumerate() {
                let mut sum = [0; LANES];
                self.prime.add_combination(&mut sum, row, &tile);
                targets
                    .chunks_exact_mut(height)
                    .zip(sum)
                    .for_each(|(slots, c)| slots[position] = c);
            }
        }
        result
    }

    /// The coefficients of Lagrange's polynomials, by power and then point.
    fn lagrange(&self, points: &[u32]) -> Vec<Vec<u32>> {
        let (p, mut product) = (self.prime, vec![1]);
        for &point in points {
            let lower = product.clone();
            product.insert(0, 0);
            p.add_multiple(&mut product, &lower, p.factor(p.sub(0, point)));
        }
        let at = p.factors(points.iter().copied());
        let derivative = (1..).zip(&product[1..]).map(|(power, &c)| p.mul(power, c));
        let slopes = p.evaluate(&Vec::from_iter(derivative), &at);
        let weights = p.quotients(vec![1; points.len()], &slopes).expect("the points differ");
        let (weights, mut quotients) = (p.factors(weights), vec![0; points.len()]);
        let rows = product[1..].iter().rev().map(|&coefficient| {
            p.multiply_add(&mut quotients, &at, 0, coefficient);
            let mut row = quotients.clone();
            p.multiply_add(&mut row, &weights, 0, 0);
            row
        });
        Vec::from_iter(rows).into_iter().rev().collect()
    }
}
