//! A polynomial solution of D Y' = M Y of the lowest degree, where D(0) is not 0.
//!
//! Y(0) fixes the series, which ends once as many coefficients in a row vanish as its recursion
//! reads. That is a linear condition on Y(0). One run modulo a prime tells whether it can be met,
//! and at which degree; only then does the recursion run exactly. High degrees are not tried.

use super::matrix::Matrix;
use sumflow_algebra::linear::Span;
use sumflow_algebra::modular::{Echelon, Prime};
use sumflow_algebra::{Fraction, Poly};

/// How far the exponents may raise the degree beyond what a poor basis accounts for.
const SPARE_DEGREE: usize = 32;

pub(super) fn polynomial_solution(matrix: &Matrix) -> Option<Vec<Poly>> {
    let degrees = matrix.numerators.iter().flatten().map(|entry| entry.degree() + 1);
    let width = degrees.fold(matrix.denominator.degree().max(1), i64::max) as usize;
    let limit = SPARE_DEGREE + matrix.size() * width;
    let degree = Prime::all().take(3).find_map(|p| lowest_degree(matrix, limit + width, p))?;
    (degree <= limit).then(|| exact_solution(matrix, degree, width))?
}

/// The lowest degree of a solution whose series is cut off after the power `end`.
/// `None` if the system has no image modulo this prime.
fn lowest_degree(matrix: &Matrix, end: usize, p: Prime) -> Option<usize> {
    let size = matrix.size();
    let denominator = image(&matrix.denominator, p)?;
    let entries = matrix.numerators.iter().flatten().map(|entry| image(entry, p));
    let mut terms = Vec::new();
    for (position, entry) in entries.enumerate() {
        let powers = entry?.into_iter().enumerate().filter(|(_, c)| *c != 0);
        terms.extend(powers.map(|(k, c)| (k, position / size, position % size, p.factor(c))));
    }
    // By power and function, the coefficient as a linear form in Y(0).
    let unit = |i| Vec::from_iter((0..size).map(|j| u32::from(i == j)));
    let mut series = vec![Vec::from_iter((0..size).map(unit))];
    for n in 1..=end {
        let mut next = vec![vec![0; size]; size];
        for &(k, i, j, factor) in terms.iter().filter(|term| term.0 < n) {
            p.add_multiple(&mut next[i], &series[n - 1 - k][j], factor);
        }
        for (k, &c) in denominator.iter().enumerate().take(n).skip(1) {
            let factor = p.factor(p.mul(c, p.reduce(k as i64 - n as i64)));
            next.iter_mut().zip(&series[n - k]).for_each(|(a, b)| p.add_multiple(a, b, factor));
        }
        let unit = p.inverse(p.mul(*denominator.first()?, n as u32))?;
        next.iter_mut().flatten().for_each(|c| *c = p.mul(*c, unit));
        series.push(next);
    }
    let (mut conditions, mut rank) = (Echelon::new(p), 0);
    series.into_iter().rposition(|forms| {
        rank +=
            forms.into_iter().filter_map(|f| conditions.insert(f).is_none().then_some(())).count();
        rank == size
    })
}

/// The residues, with each parameter at a fixed value that is unlikely to be special.
fn image(poly: &Poly, p: Prime) -> Option<Vec<u32>> {
    if poly.is_rational() {
        return p.polynomial(poly);
    }
    let number = |c: Fraction| {
        c.variables()
            .try_fold(c, |c, var| c.at(var, 7919 * (var.as_parameter()? as i64 + 5).pow(5)))
    };
    p.polynomial(&Poly::new(poly.coefficients().into_iter().map(number).collect::<Option<_>>()?))
}

fn exact_solution(matrix: &Matrix, degree: usize, width: usize) -> Option<Vec<Poly>> {
    let (size, denominator) = (matrix.size(), matrix.denominator.coefficients());
    let entries: Vec<Vec<_>> =
        matrix.numerators.iter().map(|row| row.iter().map(Poly::coefficients).collect()).collect();
    // A linear form in Y(0) is held as a polynomial, which has one denominator for all its entries.
    let mut series = vec![Vec::from_iter((0..size as i64).map(|i| Poly::one().times_power(i)))];
    for n in 1..=degree + width {
        let next = |(i, row): (usize, &Vec<Vec<Fraction>>)| {
            let mut sum = Poly::zero();
            for (j, entry) in row.iter().enumerate() {
                let terms = entry.iter().zip(series.iter().rev()).filter(|(c, _)| !c.is_zero());
                terms.for_each(|(c, earlier)| sum += earlier[j].scale(c));
            }
            for (k, c) in denominator.iter().enumerate().take(n).skip(1) {
                sum += series[n - k][i].scale(&(c * Fraction::from(k as i64 - n as i64)));
            }
            sum.scale(&(&denominator[0] * Fraction::from(n as i64)).pow(-1))
        };
        let next = entries.iter().enumerate().map(next).collect();
        series.push(next);
    }
    let mut columns = Span::default();
    let start = (0..size as i64).find_map(|j| {
        let beyond = series[degree + 1..].iter().flatten().map(|form| form.coefficient(j));
        columns.insert(j, beyond.enumerate().collect())
    })?;
    let start = start.primitive();
    let value = |form: &Poly| start.iter().map(|(&j, c)| form.coefficient(j) * c).sum();
    let entry =
        |i: usize| Poly::new(series[..=degree].iter().map(|forms| value(&forms[i])).collect());
    Some((0..size).map(entry).collect())
}
