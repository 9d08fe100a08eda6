//! Equally spaced points modulo a prime, and polynomials on them.

use sumflow_algebra::modular::{Factors, Prime};

/// A polynomial modulo a prime, from the constant up. It may end in zeros.
pub(crate) type Residues = Vec<u32>;

/// The points `first`, `first + step`, ... modulo a prime.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub prime: Prime,
    pub first: i64,
    pub step: i64,
}

impl Grid {
    pub fn point(self, number: usize) -> u32 {
        self.prime.reduce(self.first + self.step * number as i64)
    }

    pub fn points(self, count: usize) -> Factors {
        self.prime.factors((0..count).map(|number| self.point(number)))
    }

    /// The product of a polynomial with the linear factor that vanishes at a point.
    pub fn times_linear(self, polynomial: &[u32], number: usize) -> Residues {
        let mut product = [&[0], polynomial].concat();
        let constant = self.prime.factor(self.prime.sub(0, self.point(number)));
        self.prime.add_multiple(&mut product, polynomial, constant);
        product
    }

    /// For each list of `count` values, the polynomial of lower degree that takes them (Newton).
    pub fn interpolate(self, lists: Vec<Vec<u32>>, count: usize) -> Option<Vec<Residues>> {
        let p = self.prime;
        let mut factorials = vec![1; count];
        for k in 1..count {
            factorials[k] = p.mul(factorials[k - 1], p.reduce(self.step * k as i64));
        }
        let weights = p.quotients(vec![1; count], &factorials)?;
        let interpolate = |mut values: Vec<u32>| {
            let mut differences = Vec::new();
            while let Some(&first) = values.first() {
                differences.push(first);
                values = values[1..].iter().zip(&values).map(|(&a, &b)| p.sub(a, b)).collect();
            }
            (0..count).rev().fold(Vec::new(), |polynomial, k| {
                let mut polynomial = self.times_linear(&polynomial, k);
                polynomial[0] = p.add(polynomial[0], p.mul(differences[k], weights[k]));
                polynomial
            })
        };
        Some(lists.into_iter().map(interpolate).collect())
    }
}

/// The number of coefficients up to the last that is not 0.
pub(crate) fn length(polynomial: &[u32]) -> usize {
    polynomial.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1)
}

/// Numbers with no pattern that a problem could share, and the same in every run.
pub(crate) fn generic(prime: Prime, seed: u32) -> impl Iterator<Item = u32> {
    let next = move |&x: &u32| Some(prime.add(prime.mul(x, x), 0x2545_f491));
    std::iter::successors(Some(seed), next).skip(4)
}
