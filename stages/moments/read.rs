//! Reads moments that were computed elsewhere.

use super::MomentsArtifact;
use crate::reading::files::{Recorded, expanded_as_needed, open};
use crate::verification::ansatz;
use serde::{Deserialize, Serialize};
use std::io;
use std::path::{Path, PathBuf};
use sumflow_formats::problem::Files;
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::moments::series::{Table, given};
use sumflow_systems::problem::{Need, Problem, Report, Status};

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
        let mut files = Inline { options: &options, files: Recorded(context) };
        let mut problem = expanded_as_needed(
            &open(Self::NAME, &options.file, &[], &[], &mut files)?,
            Default::default(),
            |problem, _| Ok(problem),
            short,
        )?;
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
