//! Sparse vectors.

use crate::{Fraction, Poly};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// A finite linear combination of keys. No coefficient is 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(bound(deserialize = "K: Ord + Deserialize<'de>"))]
pub struct Combination<K>(BTreeMap<K, Fraction>);

impl<K> Default for Combination<K> {
    fn default() -> Self {
        Combination(BTreeMap::new())
    }
}

impl<K: Ord + Clone> Combination<K> {
    /// One key with its coefficient.
    pub fn term(key: K, coefficient: Fraction) -> Self {
        [(key, coefficient)].into_iter().collect()
    }

    /// Whether there is no term.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The terms, by ascending key.
    pub fn iter(&self) -> std::collections::btree_map::Iter<'_, K, Fraction> {
        self.0.iter()
    }

    /// The terms whose keys lie in a range.
    pub fn range(
        &self,
        keys: impl std::ops::RangeBounds<K>,
    ) -> std::collections::btree_map::Range<'_, K, Fraction> {
        self.0.range(keys)
    }

    /// The keys that occur, ascending.
    pub fn keys(&self) -> std::collections::btree_map::Keys<'_, K, Fraction> {
        self.0.keys()
    }

    /// The coefficient of a key that occurs.
    pub fn get(&self, key: &K) -> Option<&Fraction> {
        self.0.get(key)
    }

    /// The coefficient of any key.
    pub fn coefficient(&self, key: &K) -> Fraction {
        self.get(key).cloned().unwrap_or_default()
    }

    /// Removes a key, and returns its coefficient.
    pub fn remove(&mut self, key: &K) -> Option<Fraction> {
        self.0.remove(key)
    }

    /// Removes and returns the term with the largest key.
    pub fn pop_last(&mut self) -> Option<(K, Fraction)> {
        self.0.pop_last()
    }

    /// Adds one term.
    pub fn add_term(&mut self, key: K, coefficient: Fraction) {
        if coefficient.is_zero() {
            return;
        }
        match self.0.entry(key) {
            Entry::Vacant(slot) => drop(slot.insert(coefficient)),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += coefficient;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    /// Adds a multiple of another combination.
    pub fn add_scaled(&mut self, other: &Self, by: &Fraction) {
        for (key, coefficient) in other.iter() {
            self.add_term(key.clone(), coefficient * by);
        }
    }

    /// The product with a scalar.
    pub fn scaled(&self, by: &Fraction) -> Self {
        self.map(|coefficient| coefficient * by)
    }

    /// Applies a function to each coefficient.
    pub fn map(&self, map: impl Fn(&Fraction) -> Fraction) -> Self {
        let terms = self.iter().map(|(key, c)| (key.clone(), map(c)));
        Combination(terms.filter(|term| !term.1.is_zero()).collect())
    }

    /// The image under the linear map that takes each key to this vector.
    pub fn image<'a, L: Ord + Clone + 'a>(
        &self,
        vector: impl Fn(&K) -> &'a Combination<L>,
    ) -> Combination<L> {
        let mut sum = Combination::default();
        self.iter().for_each(|(key, factor)| sum.add_scaled(vector(key), factor));
        sum
    }

    /// The gcd of the coefficients, as in [`Fraction::gcd`]; 0 for 0.
    pub fn content(&self) -> Fraction {
        Fraction::content(self.0.values())
    }

    /// The multiple whose coefficients are coprime polynomials.
    pub fn primitive(&self) -> Self {
        self.scaled(&self.content().inverse().unwrap_or_default())
    }

    /// The storage that the coefficients take, in words.
    pub fn size(&self) -> usize {
        self.0.values().map(Fraction::size).sum()
    }
}

impl<K: Ord + Copy + Send + Sync> Combination<K> {
    /// Computes each key's coefficient, on all cores. Algebraic numbers may not occur: they belong to one thread.
    pub fn in_parallel(keys: BTreeSet<K>, coefficient: impl Fn(&K) -> Fraction + Sync) -> Self {
        let keys = Vec::from_iter(keys);
        let terms: Vec<_> = keys.par_iter().map(|key| (*key, coefficient(key))).collect();
        terms.into_iter().collect()
    }
}

/// The coefficients, by power.
impl From<&Poly> for Combination<i64> {
    fn from(poly: &Poly) -> Self {
        (0..).zip(poly.coefficients()).collect()
    }
}

impl<K: Ord + Clone> Extend<(K, Fraction)> for Combination<K> {
    fn extend<I: IntoIterator<Item = (K, Fraction)>>(&mut self, terms: I) {
        terms.into_iter().for_each(|(key, coefficient)| self.add_term(key, coefficient));
    }
}

impl<K: Ord + Clone> FromIterator<(K, Fraction)> for Combination<K> {
    fn from_iter<I: IntoIterator<Item = (K, Fraction)>>(terms: I) -> Self {
        // Terms mostly come in order, and a map is built from those without a search.
        let mut terms = Vec::from_iter(terms);
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += &later.1).is_some());
        terms.retain(|term| !term.1.is_zero());
        Combination(terms.into_iter().collect())
    }
}

impl<K> IntoIterator for Combination<K> {
    type Item = (K, Fraction);
    type IntoIter = std::collections::btree_map::IntoIter<K, Fraction>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
