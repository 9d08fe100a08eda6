//! The greatest common right divisor G of two recurrence operators, modulo a prime.
//!
//! Euclid's algorithm would swell the coefficients, so this works at points. The equations of both
//! operators at n, n + 1, ... are brought to echelon form by their highest index. After as many
//! points as the order, the shortest equation is G at n, and each step down in n gives G at one
//! more point. Its coefficients follow by rational interpolation.
//!
//! It fails for the few primes at which a point meets a singularity; the caller takes another.

use super::grid::{Grid, Residues, generic, length};
use super::pade::Basis;

/// The coefficients of the shifts by 0, 1, ... steps.
pub(crate) type Operator = Vec<Residues>;

/// How many points must confirm a rational interpolant.
const SPARE: usize = 3;

/// The divisor without a common factor, with a monic leading coefficient, and with coefficients
/// of equal length. The work is least if `degree` is its degree.
pub(crate) fn common_right_divisor(
    grid: Grid,
    operators: &[Operator; 2],
    degree: usize,
) -> Option<Operator> {
    // The singularities of real recurrences are small rational numbers: stay away from them.
    let grid = Grid { first: generic(grid.prime, 1).next()?.into(), ..grid };
    // A minor of the Sylvester matrix bounds the degree.
    let bound: usize =
        operators.iter().map(|l| l.len() * l.iter().map(Vec::len).fold(0, usize::max)).sum();
    let mut degree = degree;
    loop {
        let values = monic_values(grid, operators, 2 * degree + 2 + SPARE)?;
        match clear_denominators(grid, &values) {
            None if degree < bound => degree = 2 * degree + 1,
            divisor => return divisor,
        }
    }
}

/// For each coefficient of the monic divisor, its values at the first `count` points.
fn monic_values(grid: Grid, operators: &[Operator; 2], count: usize) -> Option<Vec<Vec<u32>>> {
    let (p, width) = (grid.prime, operators[0].len());
    let tabulate = |operator: &Operator, skip: usize, count: usize| -> Vec<_> {
        let points = Grid { first: grid.first + grid.step * skip as i64, ..grid }.points(count);
        operator.iter().map(|coefficient| p.evaluate(coefficient, &points)).collect()
    };
    let first = tabulate(&operators[0], 0, count + width);
    let second = tabulate(&operators[1], count, width);
    // By highest index: a monic equation, from its lowest index up.
    let mut echelon: Vec<Option<Vec<u32>>> = vec![None; count + 2 * width];
    let mut insert = |n: usize, table: &[Vec<u32>], column: usize| {
        let mut row: Vec<_> = table.iter().map(|values| values[column]).collect();
        loop {
            row.truncate(length(&row));
            let (leading, top) = (*row.last()?, n + row.len() - 1);
            let Some(pivot) = &echelon[top] else {
                let unit = p.inverse(leading)?;
                return echelon[top]
                    .insert(row.iter().map(|&c| p.mul(c, unit)).collect())
                    .clone()
                    .into();
            };
            let overlap = row.len() - pivot.len();
            p.add_multiple(&mut row[overlap..], pivot, p.factor(p.sub(0, leading)));
        }
    };
    for n in (count..count + width).rev() {
        insert(n, &first, n);
        insert(n, &second, n - count);
    }
    let rows: Vec<Vec<u32>> =
        (0..count).rev().map(|n| insert(n, &first, n)).collect::<Option<_>>()?;
    let coefficient = |shift| rows.iter().rev().map(|row| row[shift]).collect();
    let regular = rows.iter().all(|row| row.len() == rows[0].len());
    regular.then(|| (0..rows[0].len()).map(coefficient).collect())
}

/// The polynomials that rational functions become when multiplied by their common denominator;
/// `None` if their values are too few.
fn clear_denominators(grid: Grid, values: &[Vec<u32>]) -> Option<Operator> {
    let (p, count) = (grid.prime, values[0].len());
    let mut mixed = vec![0; count];
    for (function, weight) in values.iter().zip(generic(p, 2)) {
        p.add_multiple(&mut mixed, function, p.factor(weight));
    }
    let basis = Basis::new(grid, &[&mixed, &vec![1; count]], count);
    let row = *basis.settled(count - SPARE).first()?;
    let pair = basis.combination([(row, 1)].into_iter());
    let needed = length(&pair[0]).max(length(&pair[1]));
    let unit = p.inverse(*pair[0][..length(&pair[0])].last()?)?;
    let denominator = p.evaluate(&pair[0], &grid.points(needed));
    let denominator = p.factors(denominator.into_iter().map(|value| p.mul(value, unit)));
    let cleared = |function: &Vec<u32>| {
        let mut values = function[..needed].to_vec();
        p.multiply_add(&mut values, &denominator, 0, 0);
        values
    };
    grid.interpolate(values.iter().map(cleared).collect(), needed)
}
