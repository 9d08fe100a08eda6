//! What every format says about a report, in the same words.

use super::symbols;
use crate::print::power;
use sumflow_systems::problem::{
    BlockSummary, Coefficient, Evidence, Need, Report, SolvedRecurrence, Status,
};

/// An unknown with its coefficients, lowest order first.
pub(super) struct Section<'a> {
    pub name: &'a str,
    pub integral: Option<&'a str>,
    /// The branch, unless it is 0.
    pub exponent: Option<&'a str>,
    /// The highest power of the regulator that is given.
    pub order: i64,
    pub entries: Vec<&'a Coefficient>,
}

impl Section<'_> {
    /// Its name, with its integral's.
    pub fn title(&self) -> String {
        self.integral
            .map_or_else(|| self.name.into(), |integral| format!("{} = {integral}", self.name))
    }
}

/// The unknowns that the report has an answer for.
pub(super) fn sections(report: &Report) -> Vec<Section<'_>> {
    let branch = |own: Option<_>| {
        Some(own.unwrap_or(report.ansatz.exponent.as_str()))
            .filter(|text| !matches!(*text, "" | "0"))
    };
    let mut sections = Vec::from_iter(report.ansatz.unknowns.iter().map(|wanted| Section {
        name: &wanted.name,
        integral: wanted.integral.as_deref(),
        exponent: branch(wanted.exponent.as_deref()),
        order: wanted.order,
        entries: Vec::new(),
    }));
    for entry in &report.coefficients {
        let name = entry.unknown.as_str();
        let position = sections.iter().position(|section| section.name == name);
        let position = position.unwrap_or_else(|| {
            let (exponent, order) = (branch(None), entry.order);
            sections.push(Section { name, integral: None, exponent, order, entries: Vec::new() });
            sections.len() - 1
        });
        sections[position].order = sections[position].order.max(entry.order);
        sections[position].entries.push(entry);
    }
    sections.iter_mut().for_each(|section| section.entries.sort_by_key(|entry| entry.order));
    // An absent entry is 0 only where the solver has run.
    let has_run = matches!(report.status, Status::Solved | Status::NoClosedForm);
    sections.retain(|section| has_run || !section.entries.is_empty());
    sections
}

/// The status as the JSON result spells it.
pub(super) fn status_name(status: Status) -> String {
    serde_json::json!(status).as_str().expect("a status is written as its name").into()
}

/// The verdict, its reason and its caveats, a sentence each.
pub(super) fn verdict(report: &Report) -> Vec<String> {
    let meaning = match report.status {
        Status::Solved if report.guessed => "all coefficients are in closed form, by a guess",
        Status::Solved => "all coefficients are in closed form, and proved for all n",
        Status::Inconsistent => "the given values contradict the equations",
        Status::NoClosedForm => "a coefficient provably cannot be written in nested sums",
        Status::NeedsValues => "values are missing, or not expanded far enough",
        Status::Undecided => "nothing is proved about the coefficients that lack a closed form",
        Status::Determined => "the given values are enough",
    };
    let mut lines = vec![format!("{}: {meaning}", status_name(report.status))];
    let message = report.message.iter().flat_map(|message| message.lines());
    lines.extend(message.filter(|line| *line != meaning).map(String::from));
    let evidence = match report.evidence() {
        Evidence::Induction => {
            "substitution into the equations, and induction from the exact series"
        }
        Evidence::IrreducibleFactor => {
            "a proved recurrence, and a complete search for its solutions"
        }
        Evidence::Contradiction => "exact linear algebra on the first coefficients",
        Evidence::TwoSolutions => {
            "two solutions have the given values, and differ in a wanted coefficient"
        }
        Evidence::TailBounds => "what is unknown of the inputs reaches no wanted order, at any n",
        Evidence::Guess => "agreement with finitely many moments, which is no proof",
        Evidence::None => "none",
    };
    lines.push(format!("Evidence: {evidence}."));
    if report.guessed {
        let confirmed = report.confirming_moments.map_or_else(String::new, |count| {
            format!(
                ", which {count} unused moment{}",
                if count == 1 { " confirms" } else { "s confirm" }
            )
        });
        lines.push(format!("This rests on a guessed recurrence{confirmed}."));
    }
    lines
}

/// The lines that open a file for another program: the verdict, and what is needed.
pub(super) fn header(report: &Report) -> impl Iterator<Item = String> {
    let needs = needs(report, &report.needs).into_iter().map(|need| format!("needed: {need}"));
    verdict(report).into_iter().chain(needs)
}

/// Some of a report's needed values, a line each.
pub(super) fn needs(report: &Report, needs: &[Need]) -> Vec<String> {
    let regulator = symbols(report).regulator;
    needs.iter().map(|own| need(own, &regulator)).collect()
}

pub(crate) fn need(need: &Need, regulator: &str) -> String {
    let name = match (&need.unknown, &need.known) {
        (Some(unknown), _) => unknown.clone(),
        (None, known) => format!("the known {}", known.as_deref().unwrap_or("function")),
    };
    let place = need.n.map_or_else(String::new, |n| format!(" at n = {n}"));
    format!("{name}{place}, to order {regulator}^{}", need.order)
}

/// The series that an unknown's coefficients belong to, as an equation.
pub(super) fn ansatz(report: &Report, exponent: Option<&str>) -> String {
    let (x, start) = (symbols(report).variable, report.ansatz.start);
    let branch = exponent.map_or_else(String::new, |exponent| power(&x, exponent) + "*");
    format!("f[{x}] == {branch}Sum[f[n]*{x}^n, {{n,{start},Infinity}}]")
}

/// The orders of some recurrences.
pub(super) fn orders(recurrences: &[SolvedRecurrence]) -> String {
    let one = |recurrence: &SolvedRecurrence| {
        let before = recurrence.order_before_gcd.filter(|before| *before != recurrence.order);
        let before = before.map_or_else(String::new, |o| format!(" ({o} before gcd reduction)"));
        format!("order {} for {}{before}", recurrence.order, recurrence.unknown)
    };
    Vec::from_iter(recurrences.iter().map(one)).join(", ")
}

/// How a block was treated, in one line.
pub(super) fn block(block: &BlockSummary) -> String {
    let mut line = format!("{}: tactic {}", block.unknowns.join(", "), block.tactic);
    if !block.reason.is_empty() {
        line += &format!(" ({})", block.reason);
    }
    if !block.recurrences.is_empty() {
        line += &format!("; recurrence of {}", orders(&block.recurrences));
    }
    line
}

/// One line about a coefficient.
pub(super) enum Line<'a> {
    /// What the expression is, and the expression.
    Formula(String, &'a str),
    Note(String),
}

/// All that there is to say about a coefficient.
pub(super) fn lines<'a>(entry: &'a Coefficient, variable: &str) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    if entry.closed_form.is_none() {
        let verdict = match entry.verdict {
            Some(Status::NoClosedForm) => "no closed form exists",
            _ => "undecided: no closed form was found",
        };
        let reason = entry.reason.as_ref().map_or_else(String::new, |why| format!(" ({why})"));
        lines.push(Line::Note(format!("{verdict}{reason}")));
    }
    lines.extend(entry.values.iter().map(|(n, value)| Line::Formula(format!("n = {n}"), value)));
    let parts = [
        (format!("n >= {}", entry.from), &entry.closed_form),
        (format!("recurrence, n >= {}", entry.from), &entry.recurrence),
        ("remaining factor".into(), &entry.remaining_factor),
        (format!("in {variable}"), &entry.x_space),
    ];
    let formula =
        |(label, text): (_, &'a Option<String>)| Some(Line::Formula(label, text.as_ref()?));
    lines.extend(parts.into_iter().filter_map(formula));
    let missing = entry.x_space_reason.as_ref();
    lines.extend(missing.map(|why| Line::Note(format!("not given in {variable}: {why}"))));
    lines
}
