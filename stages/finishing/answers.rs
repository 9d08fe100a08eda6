//! Writes expansions, values or distributions in one of the output formats.

use crate::reading::files::refusal;
use crate::results::report::Format;
use serde::{Deserialize, Serialize};
use sumflow_formats::closed::Failure;
use sumflow_formats::finishing::{Answer, write};
use sumflow_stage::{Artifact, Context, Error, File, Result, Stage};
use sumflow_systems::problem::Status;

/// The answers to one question about some expressions. Its bytes are JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Answers(pub Vec<Answer>);

impl Artifact for Answers {
    const TYPE: &'static str = "answers";

    fn show(&self) -> String {
        write::mathematica(&self.0).unwrap_or_else(|error| error.to_string())
    }

    fn encode(&self) -> Result<Vec<u8>> {
        serde_json::to_vec(self).map_err(Error::failed)
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes)
            .map_err(|error| Error::Failed(format!("the artifact is no valid `answers` ({error})")))
    }
}

impl Answers {
    /// The text of a file.
    pub fn written(&self, format: Format) -> Result<String> {
        Ok(match format {
            Format::Text => write::text(&self.0),
            Format::Json => {
                let objects = Vec::from_iter(self.0.iter().map(Answer::json));
                serde_json::to_string_pretty(&objects).map_err(Error::failed)? + "\n"
            }
            Format::Mathematica => write::mathematica(&self.0).map_err(Error::failed)?,
            Format::Form => write::form(&self.0).map_err(Error::failed)?,
            Format::Latex => write::latex(&self.0),
            Format::Html => write::html(&self.0),
        })
    }

    /// 0, unless some answer is undecided.
    pub fn exit_code(&self) -> u8 {
        let is_open = self.0.iter().any(Answer::is_undecided);
        if is_open { Status::Undecided } else { Status::Solved }.exit_code()
    }
}

/// The error for a question that got no answer.
pub fn failure(failure: Failure) -> Error {
    match failure {
        Failure::Input(diagnostic) => refusal(diagnostic),
        Failure::Check(why) => Error::Failed(format!("the answer failed its check: {why}")),
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    format: Format,
}

pub(crate) struct WriteAnswers;

impl Stage for WriteAnswers {
    const NAME: &'static str = "write";
    const SUMMARY: &'static str = "Writes answers as text, json, mathematica, form, latex or html";
    const INPUTS: &'static [&'static str] = &["answers"];
    type Inputs = Answers;
    type Options = Options;
    type Output = File;

    fn run(answers: Answers, options: Options, _: &mut Context) -> Result<File> {
        Ok(File::with_exit_code(answers.written(options.format)?, answers.exit_code()))
    }
}
