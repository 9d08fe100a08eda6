//! The combination of k + 1 rows of polynomials in which k columns vanish.
//!
//! Its entries are minors. Modulo each prime they are found at the points of a grid, by Gauss's
//! elimination, and interpolated; so nothing is ever larger than the result. One line along each
//! axis tells their degrees and common factors beforehand. A spare point on each axis checks that.

use super::grid::Grid;
use super::{Prime, lift};
use crate::flint::{Exponents, MPoly};
use crate::{Fraction, Integer, Var};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// How many residues the values on a grid may take. With many parameters, most would be wasted.
const MAX_VALUES: usize = 1 << 27;
/// How many primes may meet a zero of a pivot.
const UNLUCKY: usize = 8;
/// How many primes are worked on at once, at most. Each holds a grid.
const BATCH: usize = 4;
/// So many coefficients are lifted to see whether the primes may be enough.
const SAMPLE: usize = 251;

/// The entries in the other columns, followed by the weight of each row. No integer and none of the
/// irreducible `factors` divides them all. `None` if they are too large, or the points were unlucky.
///
/// The polynomials must be over the integers, and the first k leading minors must not be 0.
pub fn eliminate(rows: &[Vec<Fraction>], factors: &[Fraction]) -> Option<Vec<Fraction>> {
    let system = System::new(rows, factors)?;
    let (shape, content) = system.probe(rows, factors)?;
    let image = |&prime: &Prime| {
        let grid = Grid::new(prime, &shape);
        Some((prime, grid.interpolate(&system.values(prime, &grid, &content)?.0)))
    };
    let (mut primes, mut images, mut unlucky) = (Prime::all(), Vec::new(), 0);
    loop {
        let batch = Vec::from_iter(primes.by_ref().take(rayon::current_num_threads().min(BATCH)));
        let known = images.len();
        images.par_extend(batch.par_iter().filter_map(image));
        unlucky += known + batch.len() - images.len();
        let Some((_, first)) = images.first() else {
            (unlucky < UNLUCKY).then_some(())?;
            continue;
        };
        if known == 0 && reaches_the_edge(first, &shape) {
            return None;
        }
        if let Some(integers) = integers(&images, shape.iter().product()) {
            let content = integers.iter().flatten().fold(Integer::default(), |gcd, c| gcd.gcd(c));
            let polynomial = |own: Vec<Integer>| system.polynomial(&own, &content, &shape);
            return Some(integers.into_par_iter().map(polynomial).collect());
        }
    }
}

/// Whether a coefficient that only the spare points account for is not 0.
fn reaches_the_edge(coefficients: &[u32], shape: &[usize]) -> bool {
    let is_spare = |place| powers(place, shape).zip(shape.iter().rev()).any(|(k, n)| k + 1 == *n);
    coefficients.iter().enumerate().any(|(place, &c)| c != 0 && is_spare(place))
}

/// The coefficients of each polynomial, if the primes are enough.
fn integers(images: &[(Prime, Vec<u32>)], length: usize) -> Option<Vec<Vec<Integer>>> {
    let lifted = |part: &(dyn Fn(&[u32]) -> Vec<u32> + Sync)| {
        let parts = Vec::from_iter(images.iter().map(|(prime, image)| (*prime, part(image))));
        lift(&parts).filter(|(_, denominator)| denominator.is_one()).map(|(integers, _)| integers)
    };
    lifted(&|image| image.iter().copied().step_by(image.len() / SAMPLE + 1).collect())?;
    // The longest numbers are mostly among the weights, which come last.
    let starts = Vec::from_iter((0..images[0].1.len()).step_by(length).rev());
    let all = starts.par_iter().map(|&start| lifted(&|image| image[start..][..length].to_vec()));
    Some(all.collect::<Option<Vec<_>>>()?.into_iter().rev().collect())
}

/// The entries by rows and then the factors, as dense polynomials of one shape.
struct System {
    variables: Vec<Var>,
    shape: Vec<usize>,
    height: usize,
    width: usize,
    count: usize,
    /// Each coefficient with its place, by powers and then polynomial.
    terms: Vec<(usize, Integer)>,
}

impl System {
    fn new(rows: &[Vec<Fraction>], factors: &[Fraction]) -> Option<System> {
        let all: Vec<_> = rows.iter().flatten().chain(factors).collect();
        let variables = Vec::from_iter(BTreeSet::from_iter(all.iter().flat_map(|f| f.variables())));
        let shape: Vec<_> = variables.iter().map(|&v| 1 + degree(all.iter().copied(), v)).collect();
        fits(&shape, all.len())?;
        let mut terms = Vec::new();
        for (position, poly) in all.iter().enumerate() {
            for (coefficient, exponents) in poly.general().numerator.terms() {
                let axes = variables.iter().zip(&shape);
                let place = axes.fold(0, |place, (v, n)| place * n + exponents[v.index()] as usize);
                terms.push((place * all.len() + position, coefficient.clone()));
            }
        }
        let (height, width, count) = (rows.len(), rows[0].len(), all.len());
        Some(System { variables, shape, height, width, count, terms })
    }

    /// The grid for the result, and the power of each factor in the minors.
    fn probe(
        &self,
        rows: &[Vec<Fraction>],
        factors: &[Fraction],
    ) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut shape, mut content) = (Vec::new(), vec![0; factors.len()]);
        for (axis, &var) in self.variables.iter().enumerate() {
            let mut line = vec![1; self.shape.len()];
            line[axis] =
                self.shape[axis].max(1 + rows.iter().map(|row| degree(row, var)).sum::<usize>());
            let (p, grid, (minors, divisors)) = Prime::all().take(UNLUCKY).find_map(|p| {
                let grid = Grid::new(p, &line);
                self.values(p, &grid, &[]).map(|values| (p, grid, values))
            })?;
            let on_line = |values: &[u32]| -> Vec<Vec<u32>> {
                let trimmed = |poly: &[u32]| {
                    poly[..poly.iter().rposition(|&c| c != 0).map_or(0, |k| k + 1)].to_vec()
                };
                if values.is_empty() {
                    Vec::new()
                } else {
                    grid.interpolate(values).chunks(line[axis]).map(trimmed).collect()
                }
            };
            let mut minors = on_line(&minors);
            minors.retain(|minor| !minor.is_empty());
            for (divisor, power) in
                on_line(&divisors).iter().zip(&mut content).filter(|(d, _)| d.len() > 1)
            {
                *power = 0;
                while let Some(quotients) = minors.iter().map(|m| divide(p, m, divisor)).collect() {
                    (minors, *power) = (quotients, *power + 1);
                }
            }
            shape.push(minors.iter().map(Vec::len).max()? + 1);
        }
        fits(&shape, self.count + self.height * self.height)?;
        Some((shape, content))
    }

    /// The values of the minors over the `content`, and of the factors. `None` at a zero divisor.
    fn values(&self, p: Prime, grid: &Grid, content: &[usize]) -> Option<(Vec<u32>, Vec<u32>)> {
        let mut coefficients = vec![0; self.shape.iter().product::<usize>() * self.count];
        self.terms.iter().for_each(|(place, c)| coefficients[*place] = p.integer(c));
        let (values, points) = (grid.evaluate(coefficients, &self.shape), grid.points());
        let (entries, factors) = values.split_at(self.height * self.width * points);

        let mut scale = vec![1; points];
        for (factor, &power) in factors.chunks(points).zip(content) {
            let inverse = p.factors(p.quotients(vec![1; points], factor)?);
            (0..power).for_each(|_| p.multiply_add(&mut scale, &inverse, 0, 0));
        }
        // A row is divided by minus its pivot, and is kept from the next column on.
        let mut rows = Vec::<Vec<u32>>::new();
        for i in 0..self.height {
            let mut row = entries[i * self.width * points..][..self.width * points].to_vec();
            row.resize((self.width + i) * points, 0);
            row.resize(row.len() + points, 1);
            for (j, earlier) in rows.iter().enumerate() {
                let (done, rest) = row.split_at_mut((j + 1) * points);
                let by = p.factors(done[j * points..].iter().copied());
                let columns = rest.chunks_mut(points).zip(earlier.chunks(points));
                columns.for_each(|(target, source)| p.add_multiples(target, source, &by));
            }
            row.drain(..i * points);
            let by = if i + 1 < self.height {
                let pivot = Vec::from_iter(row.drain(..points));
                p.multiply_add(&mut scale, &p.factors(pivot.iter().copied()), 0, 0);
                p.factors(p.quotients(vec![p.sub(0, 1); points], &pivot)?)
            } else {
                p.factors(scale.iter().copied())
            };
            row.chunks_mut(points).for_each(|column| p.multiply_add(column, &by, 0, 0));
            rows.push(row);
        }
        Some((rows.pop()?, factors.to_vec()))
    }

    fn polynomial(&self, coefficients: &[Integer], content: &Integer, shape: &[usize]) -> Fraction {
        let terms = coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
        Fraction::polynomial(MPoly::from_terms(terms.map(|(place, c)| {
            let mut exponents: Exponents = [0; Var::COUNT];
            let axes = self.variables.iter().rev().zip(powers(place, shape));
            axes.for_each(|(var, power)| exponents[var.index()] = power as u64);
            (c.div_floor(content), exponents)
        })))
    }
}

fn degree<'a>(polys: impl IntoIterator<Item = &'a Fraction>, var: Var) -> usize {
    polys.into_iter().filter_map(|poly| poly.degree(var)).fold(0, i64::max) as usize
}

fn fits(shape: &[usize], count: usize) -> Option<()> {
    (shape.iter().try_fold(count, |size, &n| size.checked_mul(n))? <= MAX_VALUES).then_some(())
}

/// The powers at a place in a dense polynomial, from the last axis to the first.
fn powers(place: usize, shape: &[usize]) -> impl Iterator<Item = usize> {
    shape.iter().rev().scan(place, |rest, n| Some(std::mem::replace(rest, *rest / n) % n))
}

/// The quotient of two polynomials in one variable, if nothing remains.
fn divide(p: Prime, poly: &[u32], divisor: &[u32]) -> Option<Vec<u32>> {
    let (unit, mut rest) = (p.inverse(*divisor.last()?)?, poly.to_vec());
    let mut quotient = vec![0; poly.len().checked_sub(divisor.len())? + 1];
    for (power, slot) in quotient.iter_mut().enumerate().rev() {
        *slot = p.mul(rest[power + divisor.len() - 1], unit);
        p.add_multiple(&mut rest[power..], divisor, p.factor(p.sub(0, *slot)));
    }
    rest.iter().all(|&c| c == 0).then_some(quotient)
}
