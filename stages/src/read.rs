//! Reads a problem file and the files that it names.

use crate::{Outcome, ProblemArtifact, general};
use serde::{Deserialize, Serialize};
use std::{io, path::Path, path::PathBuf};
use sumflow_formats::problem::{Files, Reading};
use sumflow_formats::syntax::Diagnostic;
use sumflow_ore::series::Boundary;
use sumflow_problem::{Need, Problem};
use sumflow_stage::{Context, Error, Result, Stage};

/// Gamma functions and the like are first expanded to this many terms, and at most to that many.
const FIRST_TERMS: i64 = 4;
const MOST_TERMS: i64 = 24;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    /// The problem file.
    file: PathBuf,
    /// Whether constants take the place of the values that are not given.
    general: bool,
}

pub(crate) struct Read;

impl Stage for Read {
    const NAME: &'static str = "read";
    const SUMMARY: &'static str = "Reads a problem file, with its matrices and IBP tables";
    const INPUTS: &'static [&'static str] = &["known"];
    type Inputs = Vec<Outcome>;
    type Options = Options;
    type Output = ProblemArtifact;

    fn run(known: Vec<Outcome>, options: Options, context: &mut Context) -> Result<Self::Output> {
        if options.file.as_os_str().is_empty() {
            return Err(Error::bad_input("the stage `read` needs the option `file`"));
        }
        let supplied: Vec<_> = known.into_iter().map(|result| result.0).collect();
        let mut reading =
            Reading::open(&options.file, &supplied, &mut Recorded(context)).map_err(refusal)?;
        reading.require_order().map_err(refusal)?;
        if !options.general {
            return expanded_as_needed(&reading, Ok).map(ProblemArtifact);
        }
        general::take_all_branches(&mut reading)?;
        let mut meanings = String::new();
        let problem = expanded_as_needed(&reading, |problem| {
            let completed;
            (completed, meanings) = general::with_constants(problem)?;
            Ok(completed)
        })?;
        if !meanings.is_empty() {
            context.warn(format!("the constants stand for {meanings}"));
        }
        Ok(ProblemArtifact(problem))
    }
}

/// The error for input that is malformed, or valid but beyond the implementation.
pub fn refusal(diagnostic: Diagnostic) -> Error {
    match diagnostic.is_unsupported() {
        true => Error::undecided(diagnostic),
        false => Error::bad_input(diagnostic),
    }
}

/// Takes more terms for as long as that brings a value nearer to the order that is needed.
/// `complete` can add values.
fn expanded_as_needed(
    reading: &Reading,
    mut complete: impl FnMut(Problem) -> Result<Problem>,
) -> Result<Problem> {
    let mut terms = FIRST_TERMS;
    loop {
        let expanded = reading.expand(terms).map_err(refusal)?;
        let problem = complete(expanded.problem)?;
        // The stage `values` reports what is wrong with a problem.
        let Some(Ok(boundary)) = expanded.cut_short.then(|| Boundary::new(problem.clone(), false))
        else {
            return Ok(problem);
        };
        let longer = complete(reading.expand(terms + 1).map_err(refusal)?.problem)?;
        let gaps = boundary.needs().into_iter().filter_map(|need| {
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
