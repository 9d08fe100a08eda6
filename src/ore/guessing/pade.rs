//! Hermite-Padé interpolation: polynomials with Sum[p_i(x) f_i(x), i] = 0 at each point of a grid.
//!
//! This is the iterative algorithm of Beckermann and Labahn (1994) and Van Barel and Bultheel
//! (1992). It is complete: its rows are a basis of all solutions, of the lowest degrees.
//!
//! Only the residuals are eliminated, a few points at a time. The steps are recorded, and replayed
//! forwards for the next points, and backwards for the one or two rows that are wanted. For m
//! functions and N points that takes m N^2 / 2 products, nearly all in sums that are reduced once.

use super::grid::{Grid, Residues, length};
use sumflow_algebra::modular::{Factors, LANES, Lanes};

/// A row, in terms of the pivots of earlier steps.
#[derive(Clone, Default)]
struct Recipe {
    /// The number of steps up to the last in which it was the pivot; 0 if there was none.
    since: usize,
    /// The multiples of the later steps' pivots that it has received.
    weights: Vec<u32>,
}

/// Adds multiples of the pivot row to others, and then multiplies it by x - point.
struct Step {
    point: usize,
    pivot: usize,
    /// The pivot before this step.
    recipe: Recipe,
    /// By row.
    multiples: Vec<u32>,
}

/// A basis of the solutions, as the steps that make it from the unit matrix.
pub(crate) struct Basis {
    grid: Grid,
    steps: Vec<Step>,
    recipes: Vec<Recipe>,
    degrees: Vec<usize>,
    /// For each row, how many points shaped it. It satisfied the later ones by itself.
    pub used: Vec<usize>,
}

impl Basis {
    /// Takes each function's values at the first `count` points.
    pub fn new(grid: Grid, functions: &[&[u32]], count: usize) -> Basis {
        let (zeros, recipes) = (vec![0; functions.len()], vec![Recipe::default(); functions.len()]);
        let mut basis =
            Basis { grid, steps: Vec::new(), recipes, degrees: zeros.clone(), used: zeros };
        let (p, distances) = (grid.prime, Grid { first: 0, ..grid }.points(count + LANES));
        for begin in (0..count).step_by(LANES) {
            let end = count.min(begin + LANES);
            let values = Vec::from_iter(functions.iter().map(|f| padded(&f[begin..end])));
            let mut residuals = basis.replay(&values, begin, &distances);
            for (lane, point) in (begin..end).enumerate() {
                let column: Vec<_> = residuals.iter().map(|row| row[lane]).collect();
                let Some(step) = basis.eliminate(point, &column) else { continue };
                let pivot = residuals[step.pivot];
                for (row, &by) in residuals.iter_mut().zip(&step.multiples) {
                    p.add_multiple(row, &pivot, p.factor(by));
                }
                p.multiply_add(&mut residuals[step.pivot][lane..], &distances, 0, 0);
            }
        }
        basis
    }

    /// Each row's residuals at the points from `begin` on, where the functions have these values.
    fn replay(&self, values: &[Lanes], begin: usize, distances: &Factors) -> Vec<Lanes> {
        let p = self.grid.prime;
        let residuals = |row: usize, recipe: &Recipe, pivots: &[Lanes]| {
            let mut sum = values[row];
            if let Some(last) = recipe.since.checked_sub(1) {
                sum = pivots[last];
                p.multiply_add(&mut sum, distances, begin - self.steps[last].point, 0);
            }
            p.add_combination(&mut sum, &recipe.weights, &pivots[recipe.since..]);
            sum
        };
        let mut pivots = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            pivots.push(residuals(step.pivot, &step.recipe, &pivots));
        }
        self.recipes
            .iter()
            .enumerate()
            .map(|(row, recipe)| residuals(row, recipe, &pivots))
            .collect()
    }

    /// Records the step that clears the residuals at one point, unless they are all 0.
    fn eliminate(&mut self, point: usize, column: &[u32]) -> Option<&Step> {
        let (p, done) = (self.grid.prime, self.steps.len());
        let rows = (0..column.len()).filter(|&row| column[row] != 0);
        let pivot = rows.clone().min_by_key(|&row| self.degrees[row])?;
        let mut multiples = vec![0; column.len()];
        p.add_multiple(&mut multiples, column, p.factor(p.sub(0, p.inverse(column[pivot])?)));
        multiples[pivot] = 0;
        for row in rows {
            self.used[row] = point + 1;
            let Recipe { since, weights } = &mut self.recipes[row];
            if row != pivot {
                weights.resize(done - *since, 0);
                weights.push(multiples[row]);
            }
        }
        self.degrees[pivot] += 1;
        let fresh = Recipe { since: done + 1, weights: Vec::with_capacity(column.len()) };
        let recipe = std::mem::replace(&mut self.recipes[pivot], fresh);
        self.steps.push(Step { point, pivot, recipe, multiples });
        self.steps.last()
    }

    /// The rows that the first `count` points settled.
    pub fn settled(&self, count: usize) -> Vec<usize> {
        (0..self.used.len()).filter(|&row| self.used[row] <= count).collect()
    }

    /// A linear combination of rows, given with their weights. Its entries are of equal length.
    pub fn combination(&self, weights: impl Iterator<Item = (usize, u32)>) -> Vec<Residues> {
        let (p, rows) = (self.grid.prime, self.used.len());
        // Each layer has the next coefficients of all entries.
        let mut layers = vec![vec![[0; LANES]; rows]];
        weights.for_each(|(row, weight)| layers[0][row][0] = weight);
        for step in self.steps.iter().rev() {
            if layers[layers.len() - 1][step.pivot][LANES - 1] != 0 {
                layers.push(vec![[0; LANES]; rows]);
            }
            let (constant, mut carry) = (p.factor(p.sub(0, self.grid.point(step.point))), 0);
            for layer in &mut layers {
                let (old, mut sum) = (layer[step.pivot], [carry; LANES]);
                sum[1..].copy_from_slice(&old[..LANES - 1]);
                p.add_multiple(&mut sum, &old, constant);
                p.add_combination(&mut sum, &step.multiples, layer);
                (layer[step.pivot], carry) = (sum, old[LANES - 1]);
            }
        }
        let entry = |row: usize| Vec::from_iter(layers.iter().flat_map(|layer| layer[row]));
        let mut entries = Vec::from_iter((0..rows).map(entry));
        let longest = entries.iter().map(|entry| length(entry)).fold(0, usize::max);
        entries.iter_mut().for_each(|entry| entry.truncate(longest));
        entries
    }
}

fn padded(values: &[u32]) -> Lanes {
    std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(0))
}
