//! Hermite-Padé interpolation: polynomials with Sum[p_i(x) f_i(x), i] = 0 at each point of a grid.
//!
//! This is the iterative algorithm of Beckermann and Labahn (1994) and Van Barel and Bultheel
//! (1992). It is complete: its rows are a basis of all solutions, of the lowest degrees.
//!
//! Only the residuals are eliminated. The steps are recorded, and replayed backwards for the one
//! or two rows that are wanted. For m functions and N points that takes m N^2 / 2 products.

use super::grid::{Grid, Residues};
use sumflow_algebra::modular::{Factor, Prime};

/// The points that are eliminated together: their residuals stay in the processor's cache.
const BATCH: usize = 256;

/// Adds multiples of the pivot row to others, and then multiplies it by x - point.
struct Step {
    point: usize,
    pivot: usize,
    multiples: Vec<(usize, Factor)>,
}

/// A basis of the solutions, as the steps that make it from the unit matrix.
pub(crate) struct Basis {
    grid: Grid,
    steps: Vec<Step>,
    degrees: Vec<usize>,
    /// For each row, how many points shaped it. It satisfied the later ones by itself.
    pub used: Vec<usize>,
}

impl Basis {
    /// Takes each function's values at the first `count` points.
    pub fn new(grid: Grid, functions: &[&[u32]], count: usize) -> Basis {
        let zeros = vec![0; functions.len()];
        let mut basis = Basis { grid, steps: Vec::new(), degrees: zeros.clone(), used: zeros };
        let distances = Grid { first: 0, ..grid }.points(count + 1);
        for begin in (0..count).step_by(BATCH) {
            let end = count.min(begin + BATCH);
            let mut residuals: Vec<_> = functions.iter().map(|f| f[begin..end].to_vec()).collect();
            let apply = |step: &Step, residuals: &mut [Vec<u32>]| {
                // Whole registers are faster than the few spent entries that they hold.
                let live = (step.point + 1).max(begin) - begin;
                let aligned = live / 32 * 32;
                let mut pivot = std::mem::take(&mut residuals[step.pivot]);
                for &(row, by) in &step.multiples {
                    grid.prime.add_multiple(&mut residuals[row][aligned..], &pivot[aligned..], by);
                }
                let distance = begin + live - step.point;
                grid.prime.multiply_add(&mut pivot[live..], &distances, distance, 0);
                residuals[step.pivot] = pivot;
            };
            basis.steps.iter().for_each(|step| apply(step, &mut residuals));
            for point in begin..end {
                let column: Vec<_> = residuals.iter().map(|row| row[point - begin]).collect();
                if let Some(step) = basis.eliminate(grid.prime, point, &column) {
                    apply(step, &mut residuals);
                }
            }
        }
        basis
    }

    /// Records the step that clears the residuals at one point, unless they are all 0.
    fn eliminate(&mut self, p: Prime, point: usize, column: &[u32]) -> Option<&Step> {
        let rows = (0..column.len()).filter(|&row| column[row] != 0);
        let pivot = rows.clone().min_by_key(|&row| self.degrees[row])?;
        let unit = p.sub(0, p.inverse(column[pivot])?);
        rows.clone().for_each(|row| self.used[row] = point + 1);
        self.degrees[pivot] += 1;
        let multiple = |row: usize| (row, p.factor(p.mul(column[row], unit)));
        let multiples = rows.filter(|&row| row != pivot).map(multiple).collect();
        self.steps.push(Step { point, pivot, multiples });
        self.steps.last()
    }

    /// The rows that the first `count` points settled.
    pub fn settled(&self, count: usize) -> Vec<usize> {
        (0..self.used.len()).filter(|&row| self.used[row] <= count).collect()
    }

    /// A linear combination of rows, given with their weights.
    pub fn combination(&self, weights: impl Iterator<Item = (usize, u32)>) -> Vec<Residues> {
        let mut entries = vec![Vec::new(); self.used.len()];
        weights.for_each(|(row, weight)| entries[row] = vec![weight]);
        for step in self.steps.iter().rev() {
            let mut sum = match &entries[step.pivot][..] {
                [] => Vec::new(),
                entry => self.grid.times_linear(entry, step.point),
            };
            for &(row, by) in &step.multiples {
                sum.resize(sum.len().max(entries[row].len()), 0);
                self.grid.prime.add_multiple(&mut sum, &entries[row], by);
            }
            entries[step.pivot] = sum;
        }
        entries
    }
}
