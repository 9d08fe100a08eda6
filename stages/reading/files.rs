//! What the stages that read a problem file share.

use std::io;
use std::path::Path;
use sumflow_definite::Definite;
use sumflow_formats::problem::{Files, Inputs, Reading};
use sumflow_formats::syntax::{Diagnostic, Source, limits};
use sumflow_stage::{Context, Error, Result};
use sumflow_systems::problem::{Need, Problem, Report, Symbols};

/// Gamma functions and the like are first expanded to this many terms, and at most to that many.
pub(crate) const FIRST_TERMS: i64 = 4;
pub(crate) const MOST_TERMS: i64 = 24;

/// The error for input that is malformed, or valid but beyond the implementation.
pub fn refusal(diagnostic: Diagnostic) -> Error {
    match diagnostic.is_unsupported() {
        true => Error::undecided(diagnostic),
        false => Error::bad_input(diagnostic),
    }
}

/// The option `digits`, if it is within the limit.
pub(crate) fn checked_digits(digits: Option<u32>) -> Result<Option<u32>> {
    match digits.is_none_or(|digits| (1..=limits::DIGITS).contains(&(digits as usize))) {
        true => Ok(digits),
        false => Err(Error::BadInput(format!("`digits` must be from 1 to {}", limits::DIGITS))),
    }
}

/// A file that an option names, as it is written.
pub(crate) fn verbatim(file: &str, context: &mut Context) -> Result<Source> {
    let unread = |error| Error::BadInput(format!("cannot read {file}: {error}"));
    Source::decode_verbatim(file, context.read(file).map_err(unread)?).map_err(refusal)
}

/// Reads through the engine, which then watches the files.
pub(crate) struct Recorded<'c, 'h>(pub &'c mut Context<'h>);

impl Files for Recorded<'_, '_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }

    fn warn(&mut self, message: &str) {
        self.0.warn(message);
    }
}

/// The same for a stage that leaves the warnings to a later one.
pub(crate) struct Quiet<'c, 'h>(pub &'c mut Context<'h>);

impl Files for Quiet<'_, '_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }

    fn warn(&mut self, _: &str) {}
}

/// Reads the problem file of the stage's option `file`.
pub(crate) fn open(
    stage: &str,
    file: &Path,
    supplied: &[Report],
    set: &[(String, String)],
    files: &mut dyn Files,
) -> Result<Reading> {
    if file.as_os_str().is_empty() {
        return Err(Error::BadInput(format!("the stage `{stage}` needs the option `file`")));
    }
    let reading = Reading::open_with(file, supplied, set, files).map_err(refusal)?;
    reading.require_order().map_err(refusal)?;
    Ok(reading)
}

/// Takes more terms for as long as that brings one of the `needs` nearer to its order.
/// `complete` can add values, and is told the number of terms.
pub(crate) fn expanded_as_needed(
    reading: &Reading,
    mut inputs: Inputs,
    mut complete: impl FnMut(Problem, i64) -> Result<Problem>,
    needs: impl Fn(&Problem) -> Vec<Need>,
) -> Result<Problem> {
    let mut terms = FIRST_TERMS;
    loop {
        let expanded = reading.expand_with(terms, &mut inputs).map_err(refusal)?;
        let problem = complete(expanded.problem, terms)?;
        let is_short = expanded.cut_short || reading.has_conditions() || inputs.is_short();
        let needs = if is_short { needs(&problem) } else { Vec::new() };
        if deepen(&mut inputs, &problem, &needs)? {
            continue;
        }
        if needs.is_empty() {
            return Ok(problem);
        }
        let longer = complete(
            reading.expand_with(terms + 1, &mut inputs).map_err(refusal)?.problem,
            terms + 1,
        )?;
        let gaps = needs.into_iter().filter_map(|need| {
            let now = precision(&problem, &need)?;
            (precision(&longer, &need)? > now).then_some(need.order + 1 - now)
        });
        let Some(gap) = gaps.max() else { return Ok(problem) };
        terms += gap.max(1);
        if terms > MOST_TERMS {
            return Err(Error::undecided(format!(
                "a value would have to be expanded to more than {MOST_TERMS} terms"
            )));
        }
    }
}

/// What closing the definite inputs takes, as far as the `needs` ask for them.
pub(crate) fn definite_tasks(
    reading: &Reading,
    mut complete: impl FnMut(Problem, i64) -> Result<Problem>,
    needs: impl Fn(&Problem) -> Vec<Need>,
) -> Result<(Symbols, Vec<(String, Definite)>)> {
    let mut inputs = Inputs::default();
    let problem = reading.expand_with(FIRST_TERMS, &mut inputs).map_err(refusal)?.problem;
    let symbols = problem.symbols.clone();
    if inputs.is_short() {
        let problem = complete(problem, FIRST_TERMS)?;
        deepen(&mut inputs, &problem, &needs(&problem))?;
    }
    Ok((symbols, reading.tasks(&inputs).map_err(refusal)?))
}

/// Whether a definite input has to go further.
fn deepen(inputs: &mut Inputs, problem: &Problem, needs: &[Need]) -> Result<bool> {
    let usual = problem.unknowns.iter().filter_map(|unknown| unknown.order).max().unwrap_or(0);
    match inputs.deepen(needs, usual) {
        Some(order) if order > MOST_TERMS => Err(Error::undecided(format!(
            "an input would have to be expanded beyond the order {MOST_TERMS}"
        ))),
        order => Ok(order.is_some()),
    }
}

/// The first power that the needed input does not give; `None` if it is missing or exact.
fn precision(problem: &Problem, need: &Need) -> Option<i64> {
    if let Some(name) = &need.unknown {
        let unknown = problem.unknowns.iter().position(|unknown| unknown.name == *name)?;
        return problem.initial.get(&(unknown, need.n?))?.precision;
    }
    let known = problem.known.iter().filter(|known| Some(&known.name) == need.known.as_ref());
    let precisions = known.flat_map(|known| {
        let values = known.values.iter().filter(|(n, _)| need.n.is_none_or(|needed| needed == **n));
        values
            .map(|(_, value)| value.precision)
            .chain([known.coefficient.precision.filter(|_| need.n.is_none_or(|n| n >= known.from))])
    });
    precisions.flatten().min()
}
