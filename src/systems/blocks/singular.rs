//! Step 2b: brings a first-order system to ∂Y = A Y + b, with A regular for the shift.
//!
//! A combination of rows without ∂ expresses one function by the others, which removes it.

use super::{Block, Equation, first_order};
use sumflow_algebra::linear::Span;
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Afterwards row i is ∂Y_i - (A Y + b)_i. Rows past `limit` words cut the block off.
pub fn remove_singular_part(block: Block, limit: usize) -> Block {
    let dependent = Block { names: block.names.clone(), ..Block::default() };
    eliminate(first_order(block), true, limit)
        .unwrap_or_else(|_| dependent.give_up("the equations are not independent".into()))
}

/// Fails with a relation among the right sides if the rows are dependent.
/// With `regular`, it also goes on until the shift's A is regular.
pub(crate) fn eliminate(mut block: Block, regular: bool, limit: usize) -> Result<Block, Form> {
    loop {
        let constraint = match solve_for_derivatives(&mut block) {
            Some(position) => block.rows.remove(position).form,
            None if regular && block.derivation == Derivation::Shift => {
                match singular_row(&mut block) {
                    Some(constraint) => constraint,
                    None => return Ok(block),
                }
            }
            None => return Ok(block),
        };
        // Unknowns stay if they can, since the scalar equations should be theirs.
        let candidates = constraint.iter().filter(|((f, _), _)| block.coupled.contains(f));
        let rank = |((f, _), c): &(&(Function, i64), &sumflow_algebra::Fraction)| {
            (matches!(f, Function::Unknown(_)), c.size(), std::cmp::Reverse(*f))
        };
        let Some((&pivot, _)) = candidates.min_by_key(rank) else { return Err(constraint) };
        let value = form::solve_for(&constraint, pivot);
        for row in &mut block.rows {
            row.form = form::substitute(&row.form, pivot.0, &value, block.derivation);
        }
        block.coupled.retain(|f| *f != pivot.0);
        block.equations.push(Equation::new(pivot.0, &constraint));
        if let Some(reason) = Block::too_large(block.rows.iter().map(|row| &row.form), limit) {
            return Ok(block.give_up(reason));
        }
    }
}

/// Gauss-Jordan elimination of the ∂Y. Returns the position of a row that has none left.
fn solve_for_derivatives(block: &mut Block) -> Option<usize> {
    let mut done = 0;
    for &function in &block.coupled {
        let key = (function, 1);
        let sizes = (done..block.rows.len())
            .filter_map(|i| Some((block.rows[i].form.get(&key)?.size(), i)));
        let Some((_, position)) = sizes.min() else { continue };
        block.rows.swap(done, position);
        let row = &block.rows[done].form;
        let pivot = row.scaled(&row.get(&key)?.pow(-1));
        for row in &mut block.rows {
            if let Some(factor) = row.form.get(&key).map(|entry| -entry) {
                row.form.add_scaled(&pivot, &factor);
            }
        }
        block.rows[done].form = pivot;
        done += 1;
    }
    (done < block.rows.len()).then_some(done)
}

/// If v A = 0, then v Y(n+1) = v b(n). Removes a row of v, and returns that one index earlier.
fn singular_row(block: &mut Block) -> Option<Form> {
    let mut span = Span::default();
    let (position, kernel) = block.rows.iter().enumerate().find_map(|(i, row)| {
        let matrix_row = row.form.iter().filter(|((f, k), _)| *k == 0 && block.coupled.contains(f));
        Some((i, span.insert(i, matrix_row.map(|(key, c)| (*key, c.clone())).collect())?))
    })?;
    let constraint = kernel.image(|&i| &block.rows[i].form);
    block.rows.remove(position);
    Some(form::shift(&constraint, -1))
}
