//! Pieces of Mathematica syntax that several stages write.

use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_formats::print::{Combination, Printer};
use sumflow_ore::recurrence::Recurrence;
use sumflow_systems::problem::Symbols;

/// An operator applied to the sequence `name`, with its coefficients in factors.
pub(crate) fn recurrence_text(
    recurrence: &Recurrence,
    name: &str,
    symbols: &Symbols,
) -> Result<String, Undecided> {
    let mut printer = Printer::new(symbols);
    applied(recurrence, name, |a| printer.fraction(a))
}

/// The same for a guess. Factoring its coefficients can take longer than guessing them.
pub(crate) fn expanded_text(recurrence: &Recurrence, name: &str) -> Result<String, Undecided> {
    applied(recurrence, name, |a| Ok(a.text(&|_| "n".into())))
}

fn applied(
    recurrence: &Recurrence,
    name: &str,
    mut text: impl FnMut(&Fraction) -> Result<String, Undecided>,
) -> Result<String, Undecided> {
    let mut terms = Combination::default();
    for (back, a) in recurrence.coefficients().iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        let index = if back == 0 { "n".into() } else { format!("n-{back}") };
        terms.add_applied(&text(&a.to_fraction(Var::N))?, &format!("{name}[{index}]"));
    }
    Ok(terms.to_string())
}

pub(crate) fn list(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", items.collect::<Vec<_>>().join(",\n "))
}

pub(crate) fn or_failed(text: Result<String, impl std::fmt::Display>) -> String {
    text.unwrap_or_else(|reason| format!("$Failed (* {reason} *)"))
}
