//! Blocks in Mathematica syntax, as `sumflow show` prints them.

use super::Block;
use crate::problem::Symbols;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::Var;
use sumflow_ore::form::{Derivation, Form, Function};

/// The names of the indeterminates and functions in a block.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Names {
    /// The indeterminates.
    pub symbols: Symbols,
    /// The unknown and known functions that occur.
    pub functions: BTreeMap<Function, String>,
}

impl Names {
    /// A function's name.
    pub fn of(&self, function: Function) -> String {
        self.functions
            .get(&function)
            .cloned()
            .unwrap_or_else(|| format!("aux{}", function.position() + 1))
    }
}

impl Block {
    /// The equations in Mathematica syntax, one a line.
    pub fn text(&self) -> String {
        let equations =
            self.equations.iter().map(|e| (&e.row, format!("for {}", self.names.of(e.target))));
        let rows = self.rows.iter().map(|row| (row, "coupled".into())).chain(equations);
        let lines = rows.map(|(row, role)| {
            format!("{} == 0 (* {role} *)", form_text(&row.form, self.derivation, &self.names))
        });
        let note = self
            .cut_off
            .as_ref()
            .map_or(String::new(), |reason| format!("(* cut off: {reason} *)\n"));
        format!("{note}{{{}}}", lines.collect::<Vec<_>>().join(",\n "))
    }
}

/// A form in Mathematica syntax.
pub fn form_text(form: &Form, derivation: Derivation, names: &Names) -> String {
    let main = if derivation == Derivation::Shift { "n" } else { &names.symbols.variable };
    let terms = form.iter().map(|(&(function, power), coefficient)| {
        let name = names.of(function);
        let applied = match (derivation, power) {
            (_, 0) => format!("{name}[{main}]"),
            (Derivation::Shift, _) => format!("{name}[n{power:+}]"),
            (Derivation::Derivative, _) => format!("D[{name}[{main}],{{{main},{power}}}]"),
        };
        format!("({})*{applied}", coefficient.text(&|var: Var| names.symbols.name(var, main)))
    });
    if form.is_zero() { "0".into() } else { terms.collect::<Vec<_>>().join(" + ") }
}
