//! Symbolic constants. Keeping them apart from the rational functions keeps those small.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use sumflow_algebra::linear::Combination;

/// A linear combination of monomials in the constants: the value of a sequence at one index.
pub type Constant = Combination<Monomial>;

/// A product of integer powers of named constants, such as `z2^2*Log[x]`. The default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Monomial(Option<Arc<[(String, i64)]>>);

impl Monomial {
    /// One constant. The name is printed as it is.
    pub fn named(name: &str) -> Monomial {
        [(name, 1)].into_iter().collect()
    }

    /// The constants with their powers, by name.
    pub fn factors(&self) -> impl Iterator<Item = (&str, i64)> {
        self.0.iter().flat_map(|all| all.iter()).map(|(name, power)| (name.as_str(), *power))
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.0.is_none()
    }

    /// The product.
    pub fn times(&self, other: &Monomial) -> Monomial {
        match (self.is_one(), other.is_one()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.factors().chain(other.factors()).collect(),
        }
    }

    /// An integer power.
    pub fn pow(&self, power: i64) -> Monomial {
        self.factors().map(|(name, own)| (name, own * power)).collect()
    }

    /// The power of one constant, and the other factors.
    pub fn split_off(&self, name: &str) -> (i64, Monomial) {
        let power = self.factors().find(|factor| factor.0 == name).map_or(0, |factor| factor.1);
        (power, self.factors().filter(|factor| factor.0 != name).collect())
    }
}

impl<'a> FromIterator<(&'a str, i64)> for Monomial {
    fn from_iter<I: IntoIterator<Item = (&'a str, i64)>>(factors: I) -> Self {
        let mut powers = BTreeMap::<String, i64>::new();
        for (name, power) in factors {
            *powers.entry(name.into()).or_default() += power;
        }
        powers.retain(|_, power| *power != 0);
        Monomial((!powers.is_empty()).then(|| powers.into_iter().collect()))
    }
}
