//! The report: the ansatz, the coefficients, the verdict and the blocks.

use super::Claims;
use super::coefficient::Checker;
use crate::Claim;
use std::collections::BTreeSet;
use sumflow_formats::print::Printer;
use sumflow_ore::form::Function;
use sumflow_ore::guessing::Guess;
use sumflow_stage::{Error, Result};
use sumflow_systems::problem::{
    Ansatz, BlockSummary, Problem, Report, SolvedRecurrence, Status, Wanted,
};
use sumflow_systems::series::{Boundary, Verdict};
use sumflow_systems::uncoupling::Recurrences;

/// How many indices to read back beyond those at which a claim or an equation takes over.
/// No verdict rests on them.
const FRESH_INDICES: i64 = 6;

/// The report on claims that are proved, or an error if their text has other values.
pub(crate) fn report(
    boundary: &Boundary,
    blocks: &[Recurrences],
    claims: &Claims,
) -> Result<Report> {
    let mut report = on_values(boundary)?;
    if report.status != Status::Determined {
        return Ok(report);
    }
    let claimed = claims.values().filter_map(|claim| match claim {
        // Each piece of an interlacing gets its own fresh indices.
        Claim::Closed(text, from) => {
            Some(from + FRESH_INDICES * text.matches("Mod[").skip(1).count() as i64)
        }
        Claim::Open { recurrence, .. } => recurrence.as_ref().map(|(_, _, from)| *from),
    });
    let end = claimed.fold(boundary.horizon().max(0), i64::max) + FRESH_INDICES;
    let wanted = boundary.wanted().map(|(unknown, order)| (unknown, (end, order))).collect();
    let series = boundary.series(&wanted).map_err(Error::undecided)?;
    report.coefficients = Checker::new(boundary, &series, claims, end).all()?;
    conclude(&mut report, boundary, blocks);
    let lines = report.message.take().into_iter().chain(boundary.problem.legend());
    report.message = lines.reduce(|first, second| format!("{first}\n{second}"));
    Ok(report)
}

/// The status and the message for a verdict on the values.
pub(crate) fn stated(verdict: &Verdict) -> (Status, Option<String>) {
    match verdict {
        Verdict::Determined => (Status::Determined, None),
        Verdict::NeedsValues => {
            (Status::NeedsValues, Some("values are missing, or not expanded far enough".into()))
        }
        Verdict::Inconsistent(reason) => (Status::Inconsistent, Some(reason.clone())),
    }
}

/// What the values alone tell.
pub(crate) fn on_values(boundary: &Boundary) -> Result<Report> {
    let (status, message) = stated(&boundary.verdict);
    Ok(Report {
        status,
        message,
        ansatz: ansatz(&boundary.problem)?,
        needs: boundary.needs(),
        guessed: boundary.problem.confirming_moments.is_some(),
        confirming_moments: boundary.problem.confirming_moments,
        ..Report::default()
    })
}

pub(crate) fn ansatz(problem: &Problem) -> Result<Ansatz> {
    let mut printer = Printer::new(&problem.symbols);
    let mut text = |exponent| printer.fraction(exponent).map_err(Error::undecided);
    let mut unknowns = Vec::new();
    for unknown in &problem.unknowns {
        let exponent = unknown.exponent.as_ref().map(&mut text).transpose()?;
        let (name, integral) = (unknown.name.clone(), unknown.integral.clone());
        unknowns.extend(unknown.order.map(|order| Wanted { name, integral, order, exponent }));
    }
    let sumflow_systems::problem::Symbols { variable, regulator, parameters } =
        problem.symbols.clone();
    Ok(Ansatz {
        variable,
        regulator,
        parameters,
        exponent: text(&problem.exponent)?,
        start: problem.start,
        unknowns,
    })
}

/// Adds the verdict on the coefficients, and how each block was treated.
fn conclude(report: &mut Report, boundary: &Boundary, blocks: &[Recurrences]) {
    let first = |verdict| report.coefficients.iter().find(|entry| entry.verdict == Some(verdict));
    let open = first(Status::NoClosedForm).or(first(Status::Undecided));
    report.status = open.and_then(|entry| entry.verdict).unwrap_or(Status::Solved);
    report.message = open.map(|entry| {
        let verdict =
            if report.status == Status::Undecided { "is undecided" } else { "has no closed form" };
        let (regulator, reason) =
            (&report.ansatz.regulator, entry.reason.as_deref().unwrap_or_default());
        format!("{} at order {regulator}^{} {verdict}: {reason}", entry.unknown, entry.order)
    });
    // The blocks for the powers of the logarithm repeat those without.
    let count = boundary.problem.unknowns.len();
    let plain =
        boundary.system.blocks.iter().zip(blocks).filter(|(unknowns, _)| unknowns[0] < count);
    for (unknowns, block) in plain {
        let coupled = |&row: &usize| {
            let functions: BTreeSet<_> =
                boundary.system.rows[row].form.keys().map(|key| key.0).collect();
            let plain = functions.range(Function::Unknown(0)..Function::Unknown(count));
            plain.map(|&function| boundary.name(function)).collect()
        };
        report.recurrences.extend(block.summary());
        report.blocks.push(BlockSummary {
            unknowns: unknowns.iter().map(|&i| boundary.name(Function::Unknown(i))).collect(),
            couplings: unknowns.iter().map(coupled).collect(),
            tactic: block.tactic.to_string(),
            reason: block.reason.clone(),
            recurrences: block.summary(),
        });
    }
}

/// Lists a guessed recurrence, and counts the moments that confirm it.
pub(crate) fn note_guess(report: &mut Report, unknown: &str, guess: &Guess) {
    report.confirming_moments =
        report.confirming_moments.into_iter().chain([guess.confirming]).min();
    let order = guess.order() as i64;
    let recurrence = SolvedRecurrence { unknown: unknown.into(), order, order_before_gcd: None };
    if order > 0 && !report.recurrences.contains(&recurrence) {
        report.recurrences.push(recurrence);
    }
}
