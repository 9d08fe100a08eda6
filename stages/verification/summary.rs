//! The parts of a report around its coefficients: the ansatz, the verdict and the blocks.

use std::collections::BTreeSet;
use sumflow_formats::print::Printer;
use sumflow_ore::form::Function;
use sumflow_stage::{Error, Result};
use sumflow_systems::problem::{Ansatz, BlockSummary, Problem, Report, Status, Wanted};
use sumflow_systems::series::{Boundary, Verdict};
use sumflow_systems::uncoupling::Recurrences;

/// What the values alone tell.
pub(crate) fn on_values(boundary: &Boundary) -> Result<Report> {
    let (status, message) = match &boundary.verdict {
        Verdict::Determined => (Status::Determined, None),
        Verdict::NeedsValues => {
            (Status::NeedsValues, Some("values are missing, or not expanded far enough".into()))
        }
        Verdict::Inconsistent(reason) => (Status::Inconsistent, Some(reason.clone())),
    };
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
pub(super) fn conclude(report: &mut Report, boundary: &Boundary, blocks: &[Recurrences]) {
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
