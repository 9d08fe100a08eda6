//! Writes the guessed recurrences alone, as `sumflow guess` prints them.

use super::GuessesArtifact;
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, File, Parts, Result, Stage};
use sumflow_systems::problem::{Evidence, Status};

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// Whether to write JSON, and not Mathematica syntax.
    json: bool,
}

pub(crate) struct ListGuesses;

impl Stage for ListGuesses {
    const NAME: &'static str = "list-guesses";
    const SUMMARY: &'static str = "Writes guessed recurrences without solving them";
    const INPUTS: &'static [&'static str] = &["guesses"];
    type Inputs = Parts<GuessesArtifact>;
    type Options = Options;
    type Output = File;

    fn run(parts: Self::Inputs, options: Options, context: &mut Context) -> Result<File> {
        let (report, mut listed) = (super::needs::verdict(&parts)?, Vec::new());
        for part in &parts.0 {
            listed.extend(part.value.listed().map_err(Error::undecided)?);
        }
        report.message.iter().for_each(|message| context.warn(message));
        let status =
            if report.status == Status::Determined { Status::Solved } else { report.status };
        let text = match options.json {
            true => {
                let result = serde_json::json!({
                    "status": status, "guessed": true, "evidence": Evidence::Guess, "recurrences": listed, "needs": report.needs,
                });
                format!("{result:#}\n")
            }
            false => listed.iter().map(|guess| format!("{guess}\n")).collect(),
        };
        Ok(File::with_exit_code(text, status.exit_code()))
    }
}
