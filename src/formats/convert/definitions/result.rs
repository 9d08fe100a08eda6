//! The JSON result of `solve`, as one definition for each coefficient.

use crate::syntax::{Diagnostic, Draft, Source};
use sumflow_systems::problem::{Coefficient, Report, Status};

/// What the definitions' text does not say about a coefficient.
pub(super) struct Entry {
    pub unknown: String,
    /// If it has no closed form: the message that says so.
    pub missing: Option<String>,
}

/// Whether the text is a JSON object.
pub(super) fn is_json(file: &Source) -> bool {
    let inside = file.text().trim_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}

/// The definitions, one for each entry, and the warnings.
pub(super) fn read(file: &Source) -> Result<(Source, Vec<Entry>, Vec<Diagnostic>), Diagnostic> {
    let name = file.name();
    let report: Report = serde_json::from_str(file.text()).map_err(|error| {
        Diagnostic::new(format!("{name} is no result of `sumflow solve --json`: {error}"))
    })?;
    if report.coefficients.is_empty() {
        let error = Diagnostic::new(format!("{name} has no coefficients"));
        return Err(error.help(report.message.as_deref().unwrap_or("all that were wanted are 0")));
    }
    let (mut draft, mut entries, mut at) = (Draft::new(file), Vec::new(), 0);
    let regulator = report.ansatz.regulator.replace(['\\', '[', ']'], "");
    let regulator = if regulator.is_empty() { "ep" } else { &regulator };
    for coefficient in &report.coefficients {
        let Coefficient { unknown, order, from, closed_form, values, .. } = coefficient;
        let own = format!("{unknown}{regulator}{order}").replace('-', "m");
        draft.write(&format!("{own} = UnitStep[n - ({from})]*("));
        let closed = closed_form.as_deref().unwrap_or("0");
        at += file.text()[at..].find(&format!("\"{closed}\"")).map_or(0, |offset| offset + 1);
        draft.write_at(closed, at);
        draft.write(")");
        for (n, value) in values.range(..from) {
            draft.write(&format!(" + KroneckerDelta[n - ({n})]*({value})"));
        }
        draft.write(";\n");
        let missing = closed_form.is_none().then(|| match coefficient.verdict {
            Some(Status::NoClosedForm) => format!("`{own}` has no closed form"),
            _ => format!("no closed form was found for `{own}`"),
        });
        entries.push(Entry { unknown: unknown.clone(), missing });
    }
    let guessed = Diagnostic::new(format!("{name} rests on a guessed recurrence"));
    Ok((draft.finish(), entries, Vec::from_iter(report.guessed.then_some(guessed))))
}
