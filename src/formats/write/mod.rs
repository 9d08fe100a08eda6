//! A [`Report`] for a reader, or for the program that comes next.
//!
//! The report holds its expressions as text, so each writer parses what it must translate.

pub(crate) mod expansion;
pub(crate) mod form;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod mathematica;
mod outline;
mod renaming;
mod summary;
mod text;
mod typeset;
mod wrap;

pub use form::form;
pub use html::{Chart, Plots, html, illustrated};
pub use latex::latex;
pub use mathematica::mathematica;
pub(crate) use outline::need;
pub use summary::summary;
pub(crate) use text::harmless;
pub use text::text;
pub use wrap::wrap;

use sumflow_systems::problem::{Report, Symbols};

/// The names with which a report's expressions were printed.
pub fn symbols(report: &Report) -> Symbols {
    let (ansatz, usual) = (&report.ansatz, Symbols::default());
    let or = |name: &String, usual: String| if name.is_empty() { usual } else { name.clone() };
    Symbols {
        variable: or(&ansatz.variable, usual.variable),
        regulator: or(&ansatz.regulator, usual.regulator),
        parameters: ansatz.parameters.clone(),
    }
}

#[cfg(test)]
mod tests;
