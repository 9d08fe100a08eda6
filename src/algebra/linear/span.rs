//! Gaussian elimination over the field, for vectors that arrive one by one.

use super::Combination;
use crate::Fraction;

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
