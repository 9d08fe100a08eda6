//! The result for a person at a terminal.

use sumflow_problem::Report;

use super::outline::{self, Line};
use super::symbols;

const WIDTH: usize = 100;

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
        let integral = section.integral.map_or_else(String::new, |name| format!(" = {name}"));
        let title =
            format!("{}{integral}, to order {}^{}", section.name, names.regulator, section.order);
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
    // Names come from input files, and an escape would drive the terminal.
    (lines.join("\n") + "\n").replace(|c: char| c.is_control() && c != '\n', " ")
}

/// Breaks a long expression that starts in column `indent`: each of its summands gets its own
/// lines. A line ends in an operator, so that Mathematica reads on.
pub fn wrap(expression: &str, indent: usize) -> String {
    if indent + expression.len() <= WIDTH {
        return expression.into();
    }
    let (mut text, mut column, mut depth, mut rest) = (String::new(), indent, 0, expression);
    while !rest.is_empty() {
        let operator = rest.as_bytes().windows(3).position(|near| matches!(near, b" + " | b" - "));
        let (piece, after) = rest.split_at(operator.map_or(rest.len(), |at| at + 2));
        if !text.is_empty() && (depth == 0 || column + piece.len() > WIDTH) {
            column = indent + if depth == 0 { 0 } else { 2 };
            text += &format!("\n{:column$}{}", "", piece.trim_start());
        } else {
            text += piece;
        }
        column += piece.len();
        depth +=
            piece.matches(['(', '[']).count() as i64 - piece.matches([')', ']']).count() as i64;
        rest = after;
    }
    text
}
