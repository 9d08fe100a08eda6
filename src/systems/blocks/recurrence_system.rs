//! Step 1 of Tactic 1: from differential equations to a system of recurrences.

use super::Block;
use sumflow_ore::form::{self, Derivation};

/// Compares the coefficients of x^n. Recurrences stay as they are.
pub fn recurrence_system(mut block: Block) -> Block {
    if block.derivation == Derivation::Derivative {
        let equations = block.equations.iter_mut().map(|equation| &mut equation.row);
        for row in block.rows.iter_mut().chain(equations) {
            row.form = form::series_coefficient(&row.form.primitive());
        }
        block.definitions.values_mut().for_each(|value| *value = form::series_coefficient(value));
        (block.derivation, block.translated) = (Derivation::Shift, true);
    }
    block
}
