//! Writes a result in one of the output formats.

use crate::{Outcome, ProblemArtifact};
use serde::{Deserialize, Serialize};
use sumflow_formats::finishing::plots;
use sumflow_formats::write;
use sumflow_stage::{Context, Error, File, Result, Stage};

/// How to write the result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// For a person.
    #[default]
    Text,
    /// For a script.
    Json,
    /// Rules in the notation of HarmonicSums.
    Mathematica,
    /// Declarations and expressions in the notation of summer.
    Form,
    /// A document.
    Latex,
    /// One page that works offline.
    Html,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    format: Format,
    /// A result of more bytes is only summarized. 0 means never.
    summary_above: usize,
}

pub(crate) struct WriteReport;

impl Stage for WriteReport {
    const NAME: &'static str = "report";
    const SUMMARY: &'static str = "Writes a result as text, json, mathematica, form, latex or html";
    const INPUTS: &'static [&'static str] = &["result", "problem"];
    type Inputs = (Outcome, Option<ProblemArtifact>);
    type Options = Options;
    type Output = File;

    fn run(
        (Outcome(report), problem): Self::Inputs,
        options: Options,
        _: &mut Context,
    ) -> Result<File> {
        let text = match options.format {
            Format::Text => write::text(&report),
            Format::Json => {
                serde_json::to_string_pretty(&report.with_evidence()).map_err(Error::failed)? + "\n"
            }
            Format::Mathematica => write::mathematica(&report).map_err(Error::failed)?,
            Format::Form => write::form(&report).map_err(Error::failed)?,
            Format::Latex => write::latex(&report),
            Format::Html => {
                write::illustrated(&report, &plots(&report, problem.as_ref().map(|it| &it.0)))
            }
        };
        let is_large = (1..text.len()).contains(&options.summary_above);
        let text = if is_large { write::summary(&report, text.len()) } else { text };
        Ok(File::with_exit_code(text, report.status.exit_code()))
    }
}
