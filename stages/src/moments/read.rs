//! Reads moments that were computed elsewhere.

use super::MomentsArtifact;
use crate::read::{Recorded, refusal};
use crate::verification::ansatz;
use serde::{Deserialize, Serialize};
use std::{io, path::Path, path::PathBuf};
use sumflow_formats::problem::{Files, Reading};
use sumflow_guess::series::{Table, given};
use sumflow_problem::{Need, Problem, Report, Status};
use sumflow_stage::{Context, Error, Parts, Result, Stage};

/// Gamma functions and the like are expanded to at most this many terms.
const MOST_TERMS: i64 = 24;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// The problem file, which has `moments_file`.
    file: PathBuf,
    /// If not empty, the text of the problem file, which then need not exist.
    text: String,
}

pub(crate) struct ReadMoments;

impl Stage for ReadMoments {
    const NAME: &'static str = "read-moments";
    const SUMMARY: &'static str = "Reads a problem file that has `moments_file`";
    const INPUTS: &'static [&'static str] = &[];
    type Inputs = ();
    type Options = Options;
    type Output = Parts<MomentsArtifact>;

    fn run((): (), options: Options, context: &mut Context) -> Result<Self::Output> {
        if options.file.as_os_str().is_empty() {
            return Err(Error::bad_input("the stage `read-moments` needs the option `file`"));
        }
        let mut files = Inline { options: &options, files: Recorded(context) };
        let reading = Reading::open(&options.file, &[], &mut files).map_err(refusal)?;
        reading.require_order().map_err(refusal)?;
        let (mut terms, mut expanded) = (3, reading.expand(3).map_err(refusal)?);
        while expanded.cut_short && terms < MOST_TERMS && !short(&expanded.problem).is_empty() {
            terms *= 2;
            expanded = reading.expand(terms).map_err(refusal)?;
        }
        drop(reading);
        let mut problem = expanded.problem;
        if !problem.equations.is_empty() {
            return Err(Error::bad_input(
                "this problem has equations: its moments come from the stage `moments`",
            ));
        }

        let mut header =
            Report { ansatz: ansatz(&problem)?, needs: short(&problem), ..Report::default() };
        let initial = std::mem::take(&mut problem.initial);
        let table = if header.needs.is_empty() {
            header.status = Status::Determined;
            given(Problem { initial, ..problem.clone() }).map_err(Error::undecided)?
        } else {
            header.status = Status::NeedsValues;
            header.message = Some("moments are not expanded far enough".into());
            Table::new()
        };
        MomentsArtifact::parts(&problem, &header, table)
    }
}

/// The moments that end before the wanted order.
fn short(problem: &Problem) -> Vec<Need> {
    let short = problem.initial.iter().filter_map(|(&(unknown, n), value)| {
        let (unknown, precision) = (&problem.unknowns[unknown], value.precision?);
        let order = unknown.order.filter(|&order| precision <= order)?;
        Some(Need { unknown: Some(unknown.name.clone()), known: None, n: Some(n), order })
    });
    short.collect()
}

/// Serves the option `text` in place of the problem file.
struct Inline<'a, F> {
    options: &'a Options,
    files: F,
}

impl<F: Files> Files for Inline<'_, F> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        match path == self.options.file && !self.options.text.is_empty() {
            true => Ok(self.options.text.clone().into_bytes()),
            false => self.files.read(path),
        }
    }

    fn warn(&mut self, message: &str) {
        self.files.warn(message);
    }
}
