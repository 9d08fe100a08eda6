//! Says whether moments are enough for a guess.

use super::GuessesArtifact;
use crate::Outcome;
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::problem::Report;

pub(crate) struct GuessNeeds;

impl Stage for GuessNeeds {
    const NAME: &'static str = "guess-needs";
    const SUMMARY: &'static str = "Says whether the moments are enough for a guess";
    const INPUTS: &'static [&'static str] = &["guesses"];
    type Inputs = Parts<GuessesArtifact>;
    type Options = ();
    type Output = Outcome;

    fn run(parts: Self::Inputs, (): (), _: &mut Context) -> Result<Outcome> {
        verdict(&parts).map(Outcome)
    }
}

/// What the problem's values and the guesses alone tell.
pub(super) fn verdict(Parts(parts): &Parts<GuessesArtifact>) -> Result<Report> {
    let first = parts.first().ok_or_else(|| Error::failed("there are no moments"))?;
    let mut report = first.value.subject.header()?;
    report.guessed |= parts.iter().any(|part| part.value.found().next().is_some());
    for part in parts.iter().filter(|part| !part.value.is_complete()) {
        let subject = &part.value.subject;
        subject.lacks_moments(subject.end, subject.too_few(), &mut report);
    }
    Ok(report)
}
