//! The result for a person at a terminal.

use super::outline::{self, Line};
use super::{symbols, wrap};
use sumflow_systems::problem::Report;

/// The report as plain text.
pub fn text(report: &Report) -> String {
    let names = symbols(report);
    let mut lines = outline::verdict(report);
    let mut list = |title: &str, items: Vec<String>| {
        if !items.is_empty() {
            lines.extend([String::new(), title.into()]);
            lines.extend(items.iter().map(|item| format!("  {item}")));
        }
    };
    list("Needed:", outline::needs(report, &report.needs));
    list("Given, and used:", outline::needs(report, &report.uses));
    list("Blocks:", report.blocks.iter().map(outline::block).collect());
    if report.blocks.is_empty() {
        list("Recurrences:", report.recurrences.chunks(1).map(outline::orders).collect());
    }
    let mut branch = None;
    for section in outline::sections(report) {
        if branch.replace(section.exponent) != Some(section.exponent) {
            let ansatz = outline::ansatz(report, section.exponent);
            lines.extend([String::new(), format!("The coefficients f[n] in {ansatz}:")]);
        }

        let title = format!("{}, to order {}^{}", section.title(), names.regulator, section.order);
        lines.push(format!("\n{title}{}", if section.entries.is_empty() { ": 0" } else { "" }));
        for entry in section.entries {
            lines.push(format!("  {}^{}", names.regulator, entry.order));
            lines.extend(outline::lines(entry, &names.variable).into_iter().map(
                |line| match line {
                    Line::Note(note) => format!("    {note}"),
                    Line::Formula(label, text) => {
                        let head = format!("    {:8} ", label + ":");
                        format!("{head}{}", wrap(text, head.chars().count()))
                    }
                },
            ));
        }
    }
    harmless(&lines)
}

/// Joins lines. Names come from input files, and an escape would drive the terminal.
pub(crate) fn harmless(lines: &[String]) -> String {
    (lines.join("\n") + "\n").replace(|c: char| c.is_control() && c != '\n', " ")
}
