//! A change of basis Z = U Y in which U and its inverse are both polynomial.
//!
//! So Z has no singularity that Y lacks, and no closed form is ever divided by a determinant.

use super::matrix::Matrix;
use sumflow_algebra::{Fraction, Poly};

pub(super) struct Basis {
    /// The rows of U.
    pub(super) rows: Vec<Vec<Poly>>,
    /// The columns of its inverse.
    pub(super) columns: Vec<Vec<Poly>>,
}

impl Basis {
    pub(super) fn identity(size: usize) -> Basis {
        let unit = |i| (0..size).map(|j| Poly::constant(i64::from(i == j).into())).collect();
        let rows: Vec<_> = (0..size).map(unit).collect();
        Basis { columns: rows.clone(), rows }
    }

    /// The same change, as it acts on the adjoint system.
    pub(super) fn adjoint(self) -> Basis {
        Basis { rows: self.columns, columns: self.rows }
    }

    /// The rows and columns `among` of the system for Z.
    pub(super) fn transform(&self, matrix: &Matrix, among: &[usize]) -> Matrix {
        let row = |&i: &usize| {
            let own = &self.rows[i];
            let entry = |(j, entry): (usize, &Poly)| {
                dot(own, matrix.numerators.iter().map(|row| &row[j]))
                    + entry.derivative() * &matrix.denominator
            };
            let derived: Vec<_> = own.iter().enumerate().map(entry).collect();
            among.iter().map(|&j| dot(&derived, &self.columns[j])).collect()
        };
        Matrix {
            denominator: matrix.denominator.clone(),
            numerators: among.iter().map(row).collect(),
        }
    }

    /// Recombines the functions `among` by Euclid's algorithm, until a vector with these entries
    /// has only one left. Takes that function out of `among`.
    pub(super) fn isolate(&mut self, among: &mut Vec<usize>, mut vector: Vec<Poly>) {
        loop {
            let left: Vec<_> = (0..among.len()).filter(|&i| !vector[i].is_zero()).collect();
            let pairs = left.iter().flat_map(|&i| left.iter().map(move |&j| (i, j)));
            // The step that raises the degrees in U least.
            let steps = pairs.filter_map(|(i, j)| {
                let gap = vector[i].degree() - vector[j].degree();
                (i != j && gap >= 0).then(|| (self.pivot(among[j]).0 + gap, gap, i, j))
            });
            let Some((_, gap, i, j)) = steps.min() else {
                let isolated = among.remove(left[0]);
                while among.iter().filter(|&&i| self.reduce(i, among)).count() > 0 {}
                self.reduce(isolated, among);
                return among.iter().chain([&isolated]).for_each(|&i| self.normalize(i));
            };
            let factor = Poly::constant(vector[i].leading() / vector[j].leading()).times_power(gap);
            vector[i] = &vector[i] - &factor * &vector[j];
            self.subtract(among[i], among[j], &factor);
        }
    }

    /// A row's degree, and the last position that has it.
    fn pivot(&self, row: usize) -> (i64, usize) {
        self.rows[row].iter().map(Poly::degree).zip(0..).max().expect("a row is not empty")
    }

    /// Reduces a row by the pivots of others, and says whether that changed it. Rows that reduce
    /// no further are in Popov form. That is unique, so no swell is handed to the next step.
    fn reduce(&mut self, row: usize, others: &[usize]) -> bool {
        let mut changed = false;
        while let Some((other, (_, position))) = (others.iter())
            .map(|&other| (other, self.pivot(other)))
            .find(|&(other, (degree, at))| other != row && self.rows[row][at].degree() >= degree)
        {
            let factor = self.rows[row][position].div_rem(&self.rows[other][position]).0;
            self.subtract(row, other, &factor);
            changed = true;
        }
        changed
    }

    /// Gives a row coprime coefficients. If it has only one, that becomes 1.
    fn normalize(&mut self, row: usize) {
        let leading = self.rows[row][self.pivot(row).1].leading();
        let coefficients = self.rows[row].iter().flat_map(Poly::coefficients);
        let unit = Fraction::content(&Vec::from_iter(coefficients.map(|c| c / &leading))) * leading;
        let inverse = unit.pow(-1);
        self.rows[row].iter_mut().for_each(|entry| *entry = entry.scale(&inverse));
        self.columns[row].iter_mut().for_each(|entry| *entry = entry.scale(&unit));
    }

    /// Replaces Z_i by Z_i - `factor` Z_j.
    fn subtract(&mut self, i: usize, j: usize, factor: &Poly) {
        for k in 0..self.rows.len() {
            self.rows[i][k] = &self.rows[i][k] - factor * &self.rows[j][k];
            self.columns[j][k] = &self.columns[j][k] + factor * &self.columns[i][k];
        }
    }
}

fn dot<'a>(left: &[Poly], right: impl IntoIterator<Item = &'a Poly>) -> Poly {
    let pairs = left.iter().zip(right).filter(|(a, b)| !a.is_zero() && !b.is_zero());
    pairs.fold(Poly::zero(), |sum, (a, b)| sum + a * b)
}
