//! Arithmetic in K[r]/(p), and the trace: the sum over all roots r of p. No root is chosen.

use crate::{Fraction, Poly, Undecided, adjoin_root, factor_over_tower, tentatively};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::sync::Arc;

/// Any root r of an irreducible polynomial. A function of r is a [`Poly`] of lower degree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Poly", into = "Poly")]
pub struct AbstractRoot(Arc<Parts>);

#[derive(Debug, PartialEq, Eq)]
struct Parts {
    minimal: Poly,
    /// The traces of the powers below the degree.
    power_sums: Vec<Fraction>,
}

impl AbstractRoot {
    /// A root of an irreducible polynomial, unless it is left to the tower: a quadratic one, or
    /// one over algebraic numbers.
    pub fn of(irreducible: &Poly) -> Option<AbstractRoot> {
        let minimal = irreducible.monic();
        (minimal.degree() > 2 && !minimal.is_algebraic()).then(|| minimal.into())
    }

    /// The root of r - 1.
    pub fn one() -> AbstractRoot {
        Poly::linear((-1).into()).into()
    }

    /// p, monic.
    pub fn minimal(&self) -> &Poly {
        &self.0.minimal
    }

    /// The number of roots.
    pub fn degree(&self) -> i64 {
        self.0.minimal.degree()
    }

    /// The root `factor` r.
    pub fn scaled(&self, factor: &Fraction) -> AbstractRoot {
        let coefficients = (0..).zip(self.minimal().coefficients());
        Poly::new(coefficients.map(|(i, c)| c * factor.pow(self.degree() - i)).collect()).into()
    }

    /// The product of two functions of r.
    pub fn times(&self, a: &Poly, b: &Poly) -> Poly {
        (a * b).modulo(self.minimal())
    }

    /// Any integer power of r.
    pub fn power(&self, power: i64) -> Poly {
        let p = self.minimal();
        match power {
            -1 => p.times_power(-1).scale(&-p.coefficient(0).pow(-1)),
            _ if (0..=self.degree()).contains(&power) => Poly::one().times_power(power).modulo(p),
            _ => {
                let half = self.power(power / 2);
                self.times(&self.times(&half, &half), &self.power(power % 2))
            }
        }
    }

    /// The sum of a function over all roots.
    pub fn trace(&self, function: &Poly) -> Fraction {
        function.coefficients().iter().zip(&self.0.power_sums).map(|(c, sum)| c * sum).sum()
    }

    /// The trace of a power of r.
    pub fn power_sum(&self, power: i64) -> Fraction {
        let known = usize::try_from(power).ok().and_then(|j| self.0.power_sums.get(j));
        known.cloned().unwrap_or_else(|| self.trace(&self.power(power)))
    }

    /// Lends `work` one root as a number, and the map from numbers back to functions of r. The
    /// root then leaves the tower, so the result may not hold it. `None` if p factors over the tower.
    pub fn with_value<T>(
        &self,
        work: impl FnOnce(&Fraction, &dyn Fn(&Fraction) -> Poly) -> Result<T, Undecided>,
    ) -> Result<Option<T>, Undecided> {
        let mut result = None;
        tentatively(|| {
            if factor_over_tower(self.minimal())?.len() == 1 {
                let root = adjoin_root(self.minimal())?;
                let generator = root.variables().next_back().expect("the root is irrational");
                let scale = Fraction::var(generator) / &root;
                let function = |value: &Fraction| {
                    let poly = value.to_poly(generator).expect("denominators are not algebraic");
                    Poly::new(
                        (0..).zip(poly.coefficients()).map(|(j, c)| c * scale.pow(j)).collect(),
                    )
                };
                result = Some(work(&root, &function)?);
            }
            Ok::<Option<()>, Undecided>(None)
        })?;
        Ok(result)
    }
}

/// From a monic irreducible polynomial other than r. The power sums are the series of p'/p in 1/r.
impl From<Poly> for AbstractRoot {
    fn from(minimal: Poly) -> Self {
        let reversed = |poly: &Poly| Poly::new(poly.coefficients().into_iter().rev().collect());
        let degree = minimal.degree();
        let series = reversed(&minimal.derivative()).div_series(&reversed(&minimal), degree);
        let power_sums = (0..degree).map(|j| series.coefficient(j)).collect();
        AbstractRoot(Arc::new(Parts { minimal, power_sums }))
    }
}

impl From<AbstractRoot> for Poly {
    fn from(root: AbstractRoot) -> Self {
        root.minimal().clone()
    }
}

impl Ord for AbstractRoot {
    fn cmp(&self, other: &Self) -> Ordering {
        match Arc::ptr_eq(&self.0, &other.0) {
            true => Ordering::Equal,
            false => self.minimal().cmp(other.minimal()),
        }
    }
}

impl PartialOrd for AbstractRoot {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
