//! The result for a person at a terminal.

use sumflow_problem::Report;

use super::outline::{self, Line};
use super::symbols;

const WIDTH: usize = 100;
/// No line breaks inside brackets of up to this length.
const SHORT: usize = 30;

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
    let (mut text, mut column, mut start) = (String::new(), indent, 0);
    let mut before = None;
    for after in breaks(expression).into_iter().map(Some).chain([None]) {
        let piece = &expression[start..after.as_ref().map_or(expression.len(), |next| next.at)];
        match before {
            Some(Break { depth, forced, .. }) if forced || column + piece.len() > WIDTH => {
                column = indent + 2 * depth.min(8);
                text += &format!("\n{:column$}{}", "", piece.trim_start());
            }
            _ => text += piece,
        }
        (column, start, before) = (column + piece.len(), start + piece.len(), after);
    }
    text
}

/// A place after an operator at which a line may end.
struct Break {
    at: usize,
    /// The number of open brackets.
    depth: usize,
    forced: bool,
}

/// Short sums stay whole, and a long sum of bracketed terms has one term a line.
fn breaks(expression: &str) -> Vec<Break> {
    // For each open bracket: where it is, its operators, and whether it holds more brackets.
    let (mut open, mut found) = (vec![(0, Vec::new(), true)], Vec::new());
    let bytes = expression.as_bytes();
    for (position, byte) in bytes.iter().chain(b")").enumerate() {
        match (byte, open.last_mut()) {
            (b'(' | b'[', Some(outer)) => {
                outer.2 = true;
                open.push((position, Vec::new(), false));
            }
            (b'+' | b'-', Some(inner)) if bytes.get(position + 1) == Some(&b' ') => {
                inner.1.push(position + 1);
            }
            (b')' | b']', _) => {
                let Some((start, operators, is_nested)) = open.pop() else { continue };
                let (depth, length) = (open.len(), position - start);
                let forced = depth == 0 || is_nested && length > WIDTH;
                if forced || length > SHORT {
                    found.extend(operators.into_iter().map(|at| Break { at, depth, forced }));
                }
            }
            _ => (),
        }
    }
    found.sort_by_key(|place| place.at);
    found
}
