//! What stands in for a result that is too large to read.

use super::outline::{self, Line, Section};
use super::symbols;
use super::text::harmless;
use bytesize::ByteSize;
use sumflow_systems::problem::{Coefficient, Report};

/// The verdict, and each unknown's orders and size. The result itself has this many `bytes`.
pub fn summary(report: &Report, bytes: usize) -> String {
    let mut lines = outline::verdict(report);
    lines
        .extend(outline::needs(report, &report.needs).iter().map(|need| format!("needed: {need}")));
    let (sections, regulator) = (outline::sections(report), symbols(report).regulator);
    let width = sections.iter().map(|section| section.title().chars().count()).fold(0, usize::max);
    lines.push(String::new());
    for section in &sections {
        lines.push(format!("  {:width$}  {}", section.title(), contents(section, &regulator)));
    }
    lines.push(format!("\nThis is a summary: the result has {}.", size(bytes)));
    lines.push(
        "For the whole, run the command again with `> FILE` or `| less`; the cache has it.".into(),
    );
    harmless(&lines)
}

fn contents(section: &Section, regulator: &str) -> String {
    let highest = format!("{regulator}^{}", section.order);
    let Some(lowest) = section.entries.first() else { return format!("0 up to {highest}") };
    let bytes = size(section.entries.iter().map(|entry| length(entry)).sum());
    let mut text = format!("{regulator}^{} to {highest}, {bytes}", lowest.order);
    let open = section.entries.iter().filter(|entry| entry.closed_form.is_none());
    let open = Vec::from_iter(open.map(|entry| format!("{regulator}^{}", entry.order)));
    if !open.is_empty() {
        text += &format!("; without a closed form: {}", open.join(", "));
    }
    text
}

fn length(entry: &Coefficient) -> usize {
    let of_line = |line| if let Line::Formula(_, text) = line { text.len() } else { 0 };
    outline::lines(entry, "").into_iter().map(of_line).sum()
}

fn size(bytes: usize) -> String {
    ByteSize(bytes as u64).display().si().to_string()
}
