//! Linear algebra over [`Fraction`].

use crate::Fraction;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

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

    /// The gcd of the coefficients, as in [`Fraction::gcd`]; 0 for 0.
    pub fn content(&self) -> Fraction {
        self.0.values().fold(Fraction::zero(), |gcd, c| gcd.gcd(c))
    }

    /// The storage that the coefficients take, in words.
    pub fn size(&self) -> usize {
        self.0.values().map(Fraction::size).sum()
    }
}

impl<K: Ord + Clone> Extend<(K, Fraction)> for Combination<K> {
    fn extend<I: IntoIterator<Item = (K, Fraction)>>(&mut self, terms: I) {
        terms.into_iter().for_each(|(key, coefficient)| self.add_term(key, coefficient));
    }
}

impl<K: Ord + Clone> FromIterator<(K, Fraction)> for Combination<K> {
    fn from_iter<I: IntoIterator<Item = (K, Fraction)>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}

impl<K> IntoIterator for Combination<K> {
    type Item = (K, Fraction);
    type IntoIter = std::collections::btree_map::IntoIter<K, Fraction>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// The span of labelled vectors, which can write its members in terms of them.
pub struct Span<K, L> {
    /// A pivot, a vector with 1 there and 0 at all earlier pivots, and that vector in labels.
    rows: Vec<(K, Combination<K>, Combination<L>)>,
}

impl<K, L> Default for Span<K, L> {
    fn default() -> Self {
        Span { rows: Vec::new() }
    }
}

impl<K: Ord + Clone, L: Ord + Clone> Span<K, L> {
    /// The dimension.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Splits a vector into a combination of the labelled vectors and a remainder.
    pub fn reduce(&self, mut vector: Combination<K>) -> (Combination<L>, Combination<K>) {
        let mut labels = Combination::default();
        for (pivot, row, row_labels) in &self.rows {
            if let Some(factor) = vector.get(pivot).cloned() {
                vector.add_scaled(row, &-&factor);
                labels.add_scaled(row_labels, &factor);
            }
        }
        (labels, vector)
    }

    /// The vector in terms of the labelled ones, if it is in the span.
    pub fn express(&self, vector: Combination<K>) -> Option<Combination<L>> {
        let (labels, remainder) = self.reduce(vector);
        remainder.is_zero().then_some(labels)
    }

    /// Adds a vector. If it was in the span, returns a combination of labels that vanishes,
    /// in which the new label has the coefficient 1.
    pub fn insert(&mut self, label: L, vector: Combination<K>) -> Option<Combination<L>> {
        let (labels, remainder) = self.reduce(vector);
        let mut labels = labels.map(|c| -c);
        labels.add_term(label, Fraction::one());
        // The smallest pivot swells the other entries least.
        let Some((pivot, entry)) = remainder.iter().min_by_key(|(_, entry)| entry.size()) else {
            return Some(labels);
        };
        let unit = entry.pow(-1);
        self.rows.push((pivot.clone(), remainder.scaled(&unit), labels.scaled(&unit)));
        None
    }
}

/// The determinant of a square matrix of polynomials, up to sign. If it is 0, a combination of
/// the earliest rows that vanishes, with polynomial coefficients.
///
/// Bareiss's elimination (Math. Comp. 22, 1968) divides exactly, and so takes no gcd.
pub fn determinant<K: Ord + Clone>(
    rows: impl Iterator<Item = Combination<K>>,
) -> Result<Fraction, Combination<usize>> {
    let mut done: Vec<(K, Fraction, Combination<K>, Combination<usize>)> = Vec::new();
    for (position, mut row) in rows.enumerate() {
        let (mut labels, mut previous) =
            (Combination::term(position, Fraction::one()), Fraction::one());
        for (column, pivot, pivot_row, pivot_labels) in &done {
            let factor = -row.get(column).cloned().unwrap_or_default();
            (row, labels) = (row.scaled(pivot), labels.scaled(pivot));
            row.add_scaled(pivot_row, &factor);
            labels.add_scaled(pivot_labels, &factor);
            let divide = |entry: &Fraction| entry.divide_exactly(&previous);
            (row, labels) = (row.map(divide), labels.map(divide));
            previous = pivot.clone();
        }
        let Some((column, pivot)) = row.iter().min_by_key(|(_, entry)| entry.size()) else {
            return Err(labels);
        };
        done.push((column.clone(), pivot.clone(), row.clone(), labels));
    }
    Ok(done.pop().map_or_else(Fraction::one, |last| last.1))
}
