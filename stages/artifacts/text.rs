//! Pieces of Mathematica syntax that several stages write.

use std::cmp::Reverse;
use sumflow_algebra::{Undecided, Var};
use sumflow_formats::print::{Combination, Printer};
use sumflow_ore::form::{Derivation, Form};
use sumflow_ore::recurrence::Recurrence;
use sumflow_systems::blocks::Names;
use sumflow_systems::problem::Symbols;

/// Writes forms, with the highest shift or derivative first and the coefficients in factors.
pub(crate) fn forms(names: &Names, derivation: Derivation) -> impl FnMut(&Form) -> String {
    let mut printer = Printer::with_index(&names.symbols, names.argument(derivation));
    move |form| {
        let (mut terms, mut text) = (Vec::from_iter(form.iter()), Combination::default());
        terms.sort_by_key(|((_, power), _)| Reverse(*power));
        for (&key, a) in terms {
            text.add_applied(&or_failed(printer.fraction(a)), &names.applied(key, derivation));
        }
        text.to_string()
    }
}

/// An operator applied to the sequence `name`, with its coefficients in factors.
pub(crate) fn recurrence_text(
    recurrence: &Recurrence,
    name: &str,
    symbols: &Symbols,
) -> Result<String, Undecided> {
    let (mut printer, mut terms) = (Printer::new(symbols), Combination::default());
    for (back, a) in recurrence.coefficients().iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        let index = if back == 0 { "n".into() } else { format!("n-{back}") };
        terms.add_applied(&printer.fraction(&a.to_fraction(Var::N))?, &format!("{name}[{index}]"));
    }
    Ok(terms.to_string())
}

pub(crate) fn list(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", items.collect::<Vec<_>>().join(",\n "))
}

pub(crate) fn or_failed(text: Result<String, impl std::fmt::Display>) -> String {
    text.unwrap_or_else(|reason| format!("$Failed (* {reason} *)"))
}
