//! Guesses a recurrence for each constant in the moments.

use super::{GuessesArtifact, MomentsArtifact};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::moments::guess_each;

pub(crate) struct GuessRecurrences;

impl Stage for GuessRecurrences {
    const NAME: &'static str = "guess";
    const SUMMARY: &'static str = "Guesses the minimal recurrence of each constant's moments";
    const INPUTS: &'static [&'static str] = &["moments"];
    type Inputs = MomentsArtifact;
    type Options = ();
    type Output = GuessesArtifact;

    fn run(
        MomentsArtifact { subject, moments }: MomentsArtifact,
        (): (),
        _: &mut Context,
    ) -> Result<GuessesArtifact> {
        let factors = moments.components.iter().map(|component| component.factor());
        Ok(GuessesArtifact { subject, guesses: factors.zip(guess_each(&moments)).collect() })
    }
}
