//! The powers q^e with which solutions of Y' = A Y can begin at an irreducible polynomial q.
//!
//! At a simple pole they are the eigenvalues of the residue. A higher pole is made simple first, by
//! adding to the lattice of regular vectors what q (D - A) makes of them (Gérard and Levelt's
//! saturation). That ends unless the point is irregular. Exponents outside K are not sought.

use super::matrix::Matrix;
use sumflow_algebra::linear::{Combination, determinant};
use sumflow_algebra::{Fraction, Poly, Var};

/// The matrix is free of the regulator, so that can stand for the exponent.
const EXPONENT: Var = Var::EP;

/// A lower bound for each class of exponents modulo the integers; none at an irregular point.
pub(super) fn lowest_exponents(matrix: &Matrix, place: &Poly) -> Vec<Fraction> {
    let Some((simple, depth)) = with_simple_pole(matrix, place) else { return Vec::new() };
    let mut lowest = Vec::<Fraction>::new();
    for exponent in eigenvalues(&simple, place) {
        let exponent = exponent - Fraction::from(depth);
        match lowest.iter_mut().find_map(|known| Some(((&exponent - &*known).to_i64()?, known))) {
            Some((..0, known)) => *known = exponent,
            Some(_) => {}
            None => lowest.push(exponent),
        }
    }
    lowest
}

/// The system in a basis with at most a simple pole, and a bound on the poles of that basis.
fn with_simple_pole(matrix: &Matrix, place: &Poly) -> Option<(Matrix, i64)> {
    let (size, excess) = (matrix.size(), matrix.denominator.multiplicity(place) as usize - 1);
    if excess == 0 {
        return Some((matrix.clone(), 0));
    }
    let (mut entries, mut depths) = (matrix.entries(), vec![0; size]);
    let order = |entry: &Fraction| entry.denominator().split(Var::X).0.multiplicity(place);
    for _ in 0..=excess * size * (size - 1) / 2 {
        let positions = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
        let (worst, .., pivot, column) = positions
            .map(|(i, j)| (order(&entries[i][j]), -depths[i], i, j))
            .max()
            .expect("the matrix is not empty");
        if worst <= 1 {
            return Some((Matrix::new(&entries), depths.into_iter().fold(0, i64::max)));
        }
        let leading = |row: &Vec<Fraction>| {
            let (above, below) = (&row[column] / &entries[pivot][column]).split(Var::X);
            let unit = below.inverse_mod(place).expect("the pivot has the highest pole");
            (above * unit).modulo(place).to_fraction(Var::X)
        };
        let vector: Vec<_> = entries.iter().map(leading).collect();
        let used = (0..size).filter(|&i| !vector[i].is_zero());
        depths[pivot] = 1 + used.map(|i| depths[i]).fold(0, i64::max);
        shear(&mut entries, pivot, &vector, &place.to_fraction(Var::X));
    }
    None
}

/// Replaces the basis vector at `pivot`, where `vector` has a 1, by `vector`/`place`.
fn shear(entries: &mut [Vec<Fraction>], pivot: usize, vector: &[Fraction], place: &Fraction) {
    for (row, own) in entries.iter_mut().zip(vector) {
        let image: Fraction = row.iter().zip(vector).map(|(entry, c)| entry * c).sum();
        row[pivot] = image / place - (own / place).derivative(Var::X);
    }
    let pivot_row = entries[pivot].clone();
    for (row, own) in entries.iter_mut().zip(vector) {
        row.iter_mut().zip(&pivot_row).for_each(|(entry, other)| *entry -= own * other);
    }
    entries[pivot] = pivot_row.iter().map(|entry| entry * place).collect();
}

/// The e in K for which det(M - e D') vanishes modulo `place`.
fn eigenvalues(matrix: &Matrix, place: &Poly) -> Vec<Fraction> {
    if matrix.denominator.multiplicity(place) == 0 {
        return vec![Fraction::zero()];
    }
    let reduced = |poly: &Poly| poly.modulo(place).to_fraction(Var::X);
    let diagonal = -reduced(&matrix.denominator.derivative()) * Fraction::var(EXPONENT);
    let rows = matrix.numerators.iter().enumerate().map(|(i, row)| {
        let mut row: Combination<usize> = row.iter().map(reduced).enumerate().collect();
        row.add_term(i, diagonal.clone());
        row.scaled(&row.content().denominator())
    });
    let characteristic = determinant(rows).expect("the diagonal has the highest power");
    let common = Fraction::content(&characteristic.split(Var::X).0.modulo(place).coefficients());
    let factors = common.split(EXPONENT).0.factor().into_iter();
    factors.filter(|(f, _)| f.degree() == 1).map(|(f, _)| -f.coefficient(0)).collect()
}
