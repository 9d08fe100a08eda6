//! The system D(x) Y' = M(x) Y, with polynomial D and M that are free of the regulator.

use sumflow_algebra::{Fraction, Poly, Var};

#[derive(Clone)]
pub(super) struct Matrix {
    pub(super) denominator: Poly,
    /// M, by rows.
    pub(super) numerators: Vec<Vec<Poly>>,
}

impl Matrix {
    /// Takes Y' = A Y to a common denominator.
    pub(super) fn new(entries: &[Vec<Fraction>]) -> Matrix {
        let denominator = Fraction::content(entries.iter().flatten()).denominator();
        let poly = |entry: &Fraction| (entry * &denominator).split(Var::X).0;
        let numerators = entries.iter().map(|row| row.iter().map(poly).collect()).collect();
        Matrix { denominator: poly(&Fraction::one()), numerators }
    }

    /// The entries of A.
    pub(super) fn entries(&self) -> Vec<Vec<Fraction>> {
        let unit = self.denominator.to_fraction(Var::X).pow(-1);
        let entry = |poly: &Poly| poly.to_fraction(Var::X) * &unit;
        self.numerators.iter().map(|row| row.iter().map(entry).collect()).collect()
    }

    pub(super) fn size(&self) -> usize {
        self.numerators.len()
    }

    /// Applies a function to D and to each entry of M.
    pub(super) fn map(&self, map: impl Fn(&Poly) -> Poly) -> Matrix {
        let numerators = self.numerators.iter().map(|row| row.iter().map(&map).collect()).collect();
        Matrix { denominator: map(&self.denominator), numerators }
    }

    /// The system with -A transposed, which the rows of an inverse fundamental matrix solve.
    pub(super) fn adjoint(&self) -> Matrix {
        let column = |j| self.numerators.iter().map(|row: &Vec<Poly>| -&row[j]).collect();
        Matrix {
            denominator: self.denominator.clone(),
            numerators: (0..self.size()).map(column).collect(),
        }
    }
}
