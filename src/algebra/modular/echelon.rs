//! Gaussian elimination modulo a prime.

use super::Prime;

/// The span of independent vectors of one length.
pub struct Echelon {
    prime: Prime,
    /// A pivot, and a vector with -1 there and 0 at earlier pivots, followed by its weights.
    rows: Vec<(usize, Vec<u32>)>,
}

impl Echelon {
    /// The span of nothing.
    pub fn new(prime: Prime) -> Echelon {
        Echelon { prime, rows: Vec::new() }
    }

    /// Adds a vector. If it is in the span, returns its weights in the vectors that were added.
    pub fn insert(&mut self, mut vector: Vec<u32>) -> Option<Vec<u32>> {
        let (p, length) = (self.prime, vector.len());
        vector.resize(length + self.rows.len(), 0);
        for (pivot, row) in &self.rows {
            let by = p.factor(vector[*pivot]);
            p.add_multiple(&mut vector, row, by);
        }
        let Some((pivot, unit)) =
            (0..length).find_map(|i| Some((i, p.inverse(p.sub(0, vector[i]))?)))
        else {
            return Some(vector.split_off(length));
        };
        vector.push(p.sub(0, 1));
        self.rows.push((pivot, vector.into_iter().map(|entry| p.mul(entry, unit)).collect()));
        None
    }
}
