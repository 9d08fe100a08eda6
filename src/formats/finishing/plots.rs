//! What the page of a result plots.

use super::approximate;
use crate::closed::{Direct, scope_of};
use crate::print::Printer;
use crate::write::html::{Chart, Plots};
use crate::write::symbols;
use sumflow_algebra::{Fraction, Var};
use sumflow_analysis::samples::{Singular, along_the_axis, by_symbols};
use sumflow_ore::form::Derivation;
use sumflow_sums::Constant;
use sumflow_systems::problem::{Coefficient, Problem, Report};

/// How many indices are plotted.
const INDICES: i64 = 20;
/// The bytes of all the closed forms that are evaluated, and the index at which one may begin.
const EVALUATED: usize = 150_000;
const LATEST: i64 = 60;

/// The plots of a result. Only with its problem are there singular points and functions of x.
pub fn plots(report: &Report, problem: Option<&Problem>) -> Plots {
    let mut plots = Plots::default();
    against_n(report, &mut plots);
    let problem = problem.filter(|problem| problem.derivation == Derivation::Derivative);
    let Some(problem) = problem else { return plots };
    let (x, mut singular) = (&problem.symbols.variable, None);
    match (!report.coefficients.is_empty()).then(|| along_the_axis(problem, &approximate)) {
        Some(Ok((curves, all))) => {
            plots.in_x.extend(curves.into_iter().map(|((branches, order), curve)| {
                let unknowns = branches.iter().map(|&i| problem.unknowns[i].name.clone()).collect();
                Chart { unknowns, order, factor: None, curve }
            }));
            singular = Some(all).filter(|_| !plots.in_x.is_empty());
        }
        Some(Err(why)) => plots.notes.push(format!("Nothing is plotted against {x}: {why}.")),
        None => (),
    }
    let Some(singular) = singular.or_else(|| Singular::of_homogeneous(problem)) else {
        return plots;
    };
    let mut printer = Printer::with_index(&problem.symbols, x);
    let others = singular.others.iter().map(|poly| poly.to_fraction(Var::X).numerator());
    let others = others.filter_map(|poly| printer.fraction(&poly).ok()).collect();
    plots.singular = Some((singular.points, others));
    plots
}

/// The shortest closed forms come first.
fn against_n(report: &Report, plots: &mut Plots) {
    let names = symbols(report);
    if let Some(name) = names.parameters.first().filter(|_| !report.coefficients.is_empty()) {
        plots
            .notes
            .push(format!("Nothing is plotted against n: {name} stands for no number here."));
        return;
    }
    let (mut direct, mut printer) = (Direct::new(&scope_of(&names)), Printer::new(&names));
    let length = |entry: &Coefficient| -> usize {
        entry.values.values().chain(&entry.closed_form).map(String::len).sum()
    };
    let mut entries = Vec::from_iter(&report.coefficients);
    entries.sort_by_cached_key(|entry| length(entry));
    let (mut spent, mut left_out) = (0, 0);
    for entry in entries {
        // Sums over roots and algebraic numbers are dear beside their length.
        let is_dear = |text: &String| text.contains("Root") || text.contains("Sqrt");
        spent += length(entry) * if entry.closed_form.iter().any(is_dear) { 20 } else { 1 };
        let is_cheap = spent <= EVALUATED && entry.from <= LATEST;
        let values = is_cheap.then(|| first_values(entry, &mut direct)).flatten();
        left_out += usize::from(values.is_none());
        for (symbols, curve) in by_symbols(&values.unwrap_or_default(), &approximate) {
            let factor = (!symbols.is_one()).then(|| Constant::term(symbols, Fraction::one()));
            if let Ok(factor) = factor.map(|it| printer.constant(&it)).transpose() {
                let (unknowns, order) = (vec![entry.unknown.clone()], entry.order);
                plots.in_n.push(Chart { unknowns, order, factor, curve });
            }
        }
    }
    if left_out > 0 {
        let all = report.coefficients.len();
        plots
            .notes
            .push(format!("Too large to be plotted against n: {left_out} of {all} coefficients."));
    }
}

fn first_values(entry: &Coefficient, direct: &mut Direct) -> Option<Vec<(i64, Constant)>> {
    let mut values = Vec::new();
    for (&n, text) in &entry.values {
        values.push((n, direct.text(text, &[n]).ok()?.pop()??));
    }
    if let Some(text) = &entry.closed_form {
        let indices = Vec::from_iter(entry.from..entry.from + INDICES);
        let found = direct.text(text, &indices).ok()?;
        values.extend(indices.into_iter().zip(found).filter_map(|(n, value)| Some((n, value?))));
    }
    Some(values)
}
