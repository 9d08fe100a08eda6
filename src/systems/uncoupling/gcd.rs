//! Improvement 2: divides each scalar equation by the gcd of its left side's coefficients.
//!
//! The recurrence's order is bounded by their degree in x, so it drops by the gcd's degree.

use crate::blocks::Block;
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Divides every equation; the right sides become rational in the variable.
pub fn reduce_gcd(mut block: Block) -> Block {
    if block.derivation == Derivation::Derivative {
        inline_right_sides(&mut block);
    }
    for equation in &mut block.equations {
        let (left, right) = equation.sides();
        equation.order_before_gcd.get_or_insert(recurrence_order(&left, block.derivation));
        let unit = left.content().inverse().unwrap_or_default();
        equation.set_sides(left.scaled(&unit), &right.scaled(&unit));
    }
    block
}

fn recurrence_order(left: &Form, derivation: Derivation) -> i64 {
    let recurrence = match derivation {
        Derivation::Derivative => {
            form::series_coefficient(&left.scaled(&left.content().denominator()))
        }
        Derivation::Shift => left.clone(),
    };
    form::powers(&recurrence, |_| true).map_or(0, |(lowest, highest)| highest - lowest)
}

/// Writes out each right side that is used once and not differentiated. Its terms then cancel
/// against the gcd one by one, which restores the small denominators of the matrix.
fn inline_right_sides(block: &mut Block) {
    let mut position = 0;
    while let Some(side) = block.equations.get(position) {
        let is_symbol = matches!(side.target, Function::Auxiliary(_))
            && !block.definitions.contains_key(&side.target)
            && form::select(&side.row.form, |f| f == side.target) == form::term(side.target, 0);
        let others = block.equations.iter().enumerate().filter(|(i, _)| *i != position);
        let uses: Vec<_> = others
            .filter_map(|(i, user)| Some((i, form::powers(&user.row.form, |f| f == side.target)?)))
            .collect();
        let (true, [(user, (0, 0))]) = (is_symbol, &uses[..]) else {
            position += 1;
            continue;
        };
        let (symbol, value) = (side.target, form::solve_for(&side.row.form, (side.target, 0)));
        let row = &mut block.equations[*user].row;
        row.form = form::substitute(&row.form, symbol, &value, Derivation::Derivative);
        block.equations.remove(position);
    }
}
