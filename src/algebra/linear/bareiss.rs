//! Bareiss's elimination (Math. Comp. 22, 1968) for rows of polynomials.
//!
//! Every entry is a minor, so it divides exactly where elimination over the field takes gcds.

use super::Combination;
use crate::Fraction;
use std::collections::BTreeSet;

/// A column of the matrix, or the weight of one of its rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column<K> {
    Entry(K),
    Weight(usize),
}

type Row<K> = Combination<Column<K>>;
type Tabulate<K> = fn(BTreeSet<Column<K>>, &(dyn Fn(&Column<K>) -> Fraction + Sync)) -> Row<K>;

/// The independent rows so far.
pub struct Bareiss<K> {
    /// Each with its pivot, and free of the pivots before it.
    rows: Vec<(Column<K>, Row<K>)>,
    tabulate: Tabulate<K>,
}

/// A row after the earlier pivots are eliminated from it.
pub struct Reduced<K> {
    /// Its pivot's column and entry; `None` if nothing is left of it.
    pub pivot: Option<(K, Fraction)>,
    /// It is this combination of the earlier rows and itself, by position.
    pub weights: Combination<usize>,
}

impl<K: Ord + Copy + Send + Sync> Bareiss<K> {
    /// An elimination on this thread.
    pub fn serial() -> Self {
        let tabulate: Tabulate<K> =
            |keys, entry| keys.iter().map(|key| (*key, entry(key))).collect();
        Bareiss { rows: Vec::new(), tabulate }
    }

    /// An elimination on all cores, as in [`Combination::in_parallel`].
    pub fn parallel() -> Self {
        Bareiss { rows: Vec::new(), tabulate: |keys, entry| Combination::in_parallel(keys, entry) }
    }

    /// Reduces a row, and keeps it if it has a pivot.
    pub fn push(&mut self, row: Combination<K>) -> Reduced<K> {
        let mut row: Row<K> =
            row.into_iter().map(|(key, entry)| (Column::Entry(key), entry)).collect();
        row.add_term(Column::Weight(self.rows.len()), Fraction::one());
        let mut previous = Fraction::one();
        for (column, other) in &self.rows {
            let (pivot, factor) = (other.coefficient(column), row.coefficient(column));
            let keys = row.keys().chain(other.keys()).filter(|key| *key != column);
            row = (self.tabulate)(keys.copied().collect(), &|key| {
                (&pivot * row.coefficient(key) - &factor * other.coefficient(key))
                    .divide_exactly(&previous)
            });
            previous = pivot;
        }
        let (mut entries, mut weights) = (Vec::new(), Combination::default());
        for (column, entry) in row.iter() {
            match *column {
                Column::Entry(key) => entries.push((key, entry.clone())),
                Column::Weight(position) => weights.add_term(position, entry.clone()),
            }
        }
        // The smallest pivot swells the other entries least.
        let pivot = entries.into_iter().min_by_key(|(_, entry)| entry.size());
        self.rows.extend(pivot.as_ref().map(|&(key, _)| (Column::Entry(key), row)));
        Reduced { pivot, weights }
    }
}

/// The determinant of a square matrix of polynomials, up to sign. If it is 0, a combination of
/// the earliest rows that vanishes, with polynomial coefficients.
pub fn determinant<K: Ord + Copy + Send + Sync>(
    mut rows: impl Iterator<Item = Combination<K>>,
) -> Result<Fraction, Combination<usize>> {
    let mut bareiss = Bareiss::serial();
    rows.try_fold(Fraction::one(), |_, row| {
        let Reduced { pivot, weights } = bareiss.push(row);
        pivot.map(|(_, minor)| minor).ok_or(weights)
    })
}
