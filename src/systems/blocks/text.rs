//! The names in a block, and its equations as lines of text.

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

    /// The index or the variable.
    pub fn argument(&self, derivation: Derivation) -> &str {
        if derivation == Derivation::Shift { "n" } else { &self.symbols.variable }
    }

    /// A shift or a derivative of a function.
    pub fn applied(&self, (function, power): (Function, i64), derivation: Derivation) -> String {
        let (name, x) = (self.of(function), self.argument(derivation));
        match (derivation, power) {
            (_, 0) => format!("{name}[{x}]"),
            (Derivation::Shift, _) => format!("{name}[n{power:+}]"),
            (Derivation::Derivative, _) => format!("D[{name}[{x}],{{{x},{power}}}]"),
        }
    }
}

impl Block {
    /// The equations in Mathematica syntax, one a line.
    pub fn text(&self) -> String {
        self.text_by(|form| form_text(form, self.derivation, &self.names))
    }

    /// The same, with a printer for the forms.
    pub fn text_by(&self, mut text: impl FnMut(&Form) -> String) -> String {
        let equations =
            self.equations.iter().map(|e| (&e.row, format!("for {}", self.names.of(e.target))));
        let rows = self.rows.iter().map(|row| (row, "coupled".into())).chain(equations);
        let lines = rows.map(|(row, role)| format!("{} == 0 (* {role} *)", text(&row.form)));
        let note = self
            .cut_off
            .as_ref()
            .map_or(String::new(), |reason| format!("(* cut off: {reason} *)\n"));
        format!("{note}{{{}}}", lines.collect::<Vec<_>>().join(",\n "))
    }
}

/// A form in Mathematica syntax, multiplied out and in brackets. Only plugins use it: the printer,
/// which factors, lies in a crate above.
pub fn form_text(form: &Form, derivation: Derivation, names: &Names) -> String {
    let name = |var: Var| names.symbols.name(var, names.argument(derivation));
    let terms = form.iter().map(|(&key, coefficient)| {
        format!("({})*{}", coefficient.text(&name), names.applied(key, derivation))
    });
    if form.is_zero() { "0".into() } else { terms.collect::<Vec<_>>().join(" + ") }
}
