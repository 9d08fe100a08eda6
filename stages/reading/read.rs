//! Reads a problem file and the files that it names.

use super::conditions::{DIGITS, Fixing};
use super::files::{Quiet, Recorded, checked_digits, definite_tasks, expanded_as_needed, open};
use super::general;
use crate::{Outcome, ProblemArtifact};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use sumflow_definite::Definite;
use sumflow_formats::problem::{Files, Inputs, Reading};
use sumflow_stage::{Context, Result, Stage};
use sumflow_sums::shift_class::Representatives;
use sumflow_systems::problem::{Need, Problem, Symbols};
use sumflow_systems::series::Boundary;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    /// The problem file.
    file: PathBuf,
    /// Whether constants take the place of the values that are not given.
    general: bool,
    /// Of a constant that the conditions do not give exactly.
    digits: Option<u32>,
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
        problem(Self::NAME, known, &options, Inputs::default(), context).map(ProblemArtifact)
    }
}

fn reading(
    stage: &str,
    known: Vec<Outcome>,
    options: &Options,
    files: &mut dyn Files,
) -> Result<Reading> {
    let supplied: Vec<_> = known.into_iter().map(|result| result.0).collect();
    // Small shifts are usual in recurrences, and released results have them in one place.
    Representatives::choose_beyond(-3..=3);
    let mut reading = open(stage, &options.file, &supplied, &[], files)?;
    if options.general || reading.has_expansion() {
        general::take_all_branches(&mut reading)?;
    }
    Ok(reading)
}

/// The problem of a file. It closes those of its definite inputs that `inputs` does not have.
pub(crate) fn problem(
    stage: &str,
    known: Vec<Outcome>,
    options: &Options,
    inputs: Inputs,
    context: &mut Context,
) -> Result<Problem> {
    let digits = checked_digits(options.digits)?.unwrap_or(DIGITS);
    let reading = reading(stage, known, options, &mut Recorded(context))?;
    let mut fixing = Fixing::new(&reading, digits, options.general);
    let problem =
        expanded_as_needed(&reading, inputs, |it, terms| fixing.complete(it, terms), needs)?;
    fixing.warning().inspect(|warning| context.warn(warning));
    problem.legend().filter(|_| options.general).inspect(|legend| context.warn(legend));
    Ok(problem)
}

/// The definite inputs that [`problem`] will ask for first, by name.
pub(crate) fn tasks(
    stage: &str,
    known: Vec<Outcome>,
    options: &Options,
    context: &mut Context,
) -> Result<(Symbols, Vec<(String, Definite)>)> {
    let reading = reading(stage, known, options, &mut Quiet(context))?;
    let mut fixing = Fixing::new(&reading, DIGITS, options.general);
    definite_tasks(&reading, |it, terms| fixing.complete(it, terms), needs)
}

/// The inputs that are too short for the result, or for comparing them with one another.
/// Nothing for a problem without a series: the stage `values` reports what is wrong with it.
pub(crate) fn needs(problem: &Problem) -> Vec<Need> {
    let needs = Boundary::new(problem.clone(), false).map(|boundary| boundary.needs());
    [needs, Boundary::unchecked(problem.clone())].into_iter().flatten().flatten().collect()
}
