//! What the stages that read a problem file share.

use std::io;
use std::path::Path;
use sumflow_formats::problem::{Files, Reading};
use sumflow_formats::syntax::Diagnostic;
use sumflow_stage::{Context, Error, Result};
use sumflow_systems::problem::{Need, Problem, Report};

/// Gamma functions and the like are first expanded to this many terms, and at most to that many.
const FIRST_TERMS: i64 = 4;
const MOST_TERMS: i64 = 24;

/// The error for input that is malformed, or valid but beyond the implementation.
pub fn refusal(diagnostic: Diagnostic) -> Error {
    match diagnostic.is_unsupported() {
        true => Error::undecided(diagnostic),
        false => Error::bad_input(diagnostic),
    }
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

/// Reads the problem file of the stage's option `file`.
pub(crate) fn open(
    stage: &str,
    file: &Path,
    supplied: &[Report],
    files: &mut dyn Files,
) -> Result<Reading> {
    if file.as_os_str().is_empty() {
        return Err(Error::BadInput(format!("the stage `{stage}` needs the option `file`")));
    }
    let reading = Reading::open(file, supplied, files).map_err(refusal)?;
    reading.require_order().map_err(refusal)?;
    Ok(reading)
}

/// Takes more terms for as long as that brings one of the `needs` nearer to its order.
/// `complete` can add values.
pub(crate) fn expanded_as_needed(
    reading: &Reading,
    mut complete: impl FnMut(Problem) -> Result<Problem>,
    needs: impl Fn(&Problem) -> Vec<Need>,
) -> Result<Problem> {
    let mut terms = FIRST_TERMS;
    loop {
        let expanded = reading.expand(terms).map_err(refusal)?;
        let problem = complete(expanded.problem)?;
        let needs = if expanded.cut_short { needs(&problem) } else { Vec::new() };
        if needs.is_empty() {
            return Ok(problem);
        }
        let longer = complete(reading.expand(terms + 1).map_err(refusal)?.problem)?;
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
