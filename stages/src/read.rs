//! Reads a problem file and the files that it names.

use crate::{Outcome, ProblemArtifact};
use serde::{Deserialize, Serialize};
use std::{io, path::Path, path::PathBuf};
use sumflow_formats::problem::{Files, Reading};
use sumflow_formats::syntax::Diagnostic;
use sumflow_ore::series::Boundary;
use sumflow_problem::Problem;
use sumflow_stage::{Context, Error, Result, Stage};

/// Gamma functions and the like are first expanded to this many terms, and at most to that many.
const FIRST_TERMS: i64 = 2;
const MOST_TERMS: i64 = 24;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    /// The problem file.
    file: PathBuf,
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
        let supplied: Vec<_> = known.into_iter().map(|result| (String::new(), result.0)).collect();
        let reading =
            Reading::open(&options.file, &supplied, &mut Recorded(context)).map_err(refusal)?;
        reading.require_order().map_err(refusal)?;
        expanded_as_needed(&reading).map(ProblemArtifact)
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
fn expanded_as_needed(reading: &Reading) -> Result<Problem> {
    let (mut terms, mut expanded) = (FIRST_TERMS, reading.expand(FIRST_TERMS).map_err(refusal)?);
    while expanded.cut_short {
        let Ok(boundary) = Boundary::new(expanded.problem.clone(), false) else { break };
        let longer = reading.expand(terms + 1).map_err(refusal)?.problem;
        let gaps = boundary.needs().into_iter().filter_map(|need| {
            let (now, then) = (precision(&expanded.problem, &need)?, precision(&longer, &need)?);
            (then > now).then_some(need.order + 1 - now)
        });
        let Some(gap) = gaps.max() else { break };
        terms += gap.max(1);
        if terms > MOST_TERMS {
            return Err(Error::undecided(format!(
                "a value would have to be expanded to more than {MOST_TERMS} terms"
            )));
        }
        expanded = reading.expand(terms).map_err(refusal)?;
    }
    Ok(expanded.problem)
}

/// The first power that the needed input does not give; `None` if it is missing or exact.
fn precision(problem: &Problem, need: &sumflow_problem::Need) -> Option<i64> {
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
struct Recorded<'c, 'h>(&'c mut Context<'h>);

impl Files for Recorded<'_, '_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }

    fn warn(&mut self, message: &str) {
        self.0.warn(message);
    }
}
