//! An unknown's coefficients put together again, as series in the regulator.

use super::outline::{Section, sections};
use super::symbols;
use crate::closed::{Direct, scope_of};
use crate::print::{Combination, Printer, power};
use crate::syntax::Diagnostic;
use sumflow_systems::problem::{Coefficient, Report, Status};

/// One series in the regulator.
pub(super) struct Expansion {
    /// The unknown's name, in letters and digits.
    pub name: String,
    /// An index, `n`, or the variable.
    pub argument: String,
    /// What a comment should say first.
    pub remark: Option<String>,
    /// The terms, in Mathematica syntax.
    pub terms: Vec<String>,
    /// The first power that is not given.
    pub precision: i64,
}

/// For each unknown: its first values, its closed form, and its function of the variable.
pub(super) fn expansions(report: &Report) -> Result<Vec<Expansion>, Diagnostic> {
    let names = symbols(report);
    let (mut direct, mut printer) = (Direct::new(&scope_of(&names)), Printer::new(&names));
    let mut all = Vec::new();
    for section in sections(report) {
        let closed = section.entries.iter().filter(|entry| entry.closed_form.is_some());
        let from = closed.map(|entry| entry.from).fold(report.ansatz.start, i64::max);
        let mut push =
            |argument: String, remark, parts: Vec<Option<String>>, branch: Option<String>| {
                let terms = section.entries.iter().zip(parts).filter_map(|(entry, text)| {
                    let text = text.unwrap_or_else(|| missing(entry));
                    (text != "0")
                        .then(|| term(&text, &names.regulator, entry.order, branch.as_deref()))
                });
                let (name, precision) = (plain_name(section.name), section.order + 1);
                all.push(Expansion { name, argument, remark, terms: terms.collect(), precision });
            };
        let mut values = vec![Vec::new(); (from - report.ansatz.start) as usize];
        for entry in &section.entries {
            let late = Vec::from_iter(entry.from.max(report.ansatz.start)..from);
            let mut found = match &entry.closed_form {
                Some(text) if !late.is_empty() => direct.text(text, &late)?,
                _ => Vec::new(),
            };
            for (row, n) in values.iter_mut().rev().zip((report.ansatz.start..from).rev()) {
                let zero = entry.closed_form.as_ref().map(|_| "0".into());
                row.push(match found.pop() {
                    Some(value) => value.and_then(|value| printer.constant(&value).ok()),
                    None => entry.values.get(&n).cloned().or(zero),
                });
            }
        }
        let closed = section.entries.iter().map(|entry| entry.closed_form.clone()).collect();
        push("n".into(), Some(remark(report, &section, from)), closed, None);
        (report.ansatz.start..)
            .zip(values)
            .for_each(|(n, row)| push(n.to_string(), None, row, None));
        if section.entries.iter().any(|entry| entry.x_space.is_some()) {
            let x = &names.variable;
            let branch = section.exponent.map(|exponent| power(x, exponent));
            let parts = section.entries.iter().map(|entry| entry.x_space.clone()).collect();
            push(x.clone(), None, parts, branch);
        }
    }
    Ok(all)
}

fn term(text: &str, regulator: &str, order: i64, branch: Option<&str>) -> String {
    let [mut term, mut whole] = [(); 2].map(|()| Combination::default());
    term.add_order(text, regulator, order);
    let Some(branch) = branch else { return term.to_string() };
    whole.add_multiple(branch, &term.to_string());
    whole.to_string()
}

/// A sum with each term on lines of its own. A line ends in the sign of the next.
pub(super) fn stacked(terms: &[String]) -> String {
    let Some((first, rest)) = terms.split_first() else { return "0".into() };
    let line = |term: &String| match term.strip_prefix('-') {
        Some(size) => format!(" -\n  {size}"),
        None => format!(" +\n  {term}"),
    };
    first.clone() + &String::from_iter(rest.iter().map(line))
}

fn remark(report: &Report, section: &Section, from: i64) -> String {
    let ansatz = super::outline::ansatz(report, section.exponent);
    format!("{}, with {ansatz}. The closed form holds for n >= {from}.", section.title())
}

fn missing(entry: &Coefficient) -> String {
    let is_proved = entry.closed_form.is_none() && entry.verdict == Some(Status::NoClosedForm);
    format!("Missing[\"{}\"]", if is_proved { "NoClosedForm" } else { "Undecided" })
}

/// A name that is one symbol in any program. Different names stay different.
pub(crate) fn plain_name(name: &str) -> String {
    let spell = |(position, c): (usize, char)| match c {
        _ if c.is_ascii_alphabetic() || position > 0 && c.is_ascii_digit() => c.to_string(),
        _ => format!("U{:x}", u32::from(c)),
    };
    name.char_indices().map(spell).collect()
}
