//! Solves guessed recurrences, with the moments as initial values.

use super::{GuessesArtifact, MomentsArtifact};
use crate::SolutionArtifact;
use serde::{Deserialize, Serialize};
use sumflow_ore::form::Function;
use sumflow_ore::guessing::Guess;
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_systems::blocks::Names;
use sumflow_systems::moments::Method;
use sumflow_systems::solution::{Coefficient, Obstruction};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    method: Method,
}

pub(crate) struct SolveGuess;

impl Stage for SolveGuess {
    const NAME: &'static str = "solve-guess";
    const SUMMARY: &'static str = "Solves guessed recurrences in nested sums";
    const INPUTS: &'static [&'static str] = &["moments", "guesses"];
    type Inputs = (MomentsArtifact, GuessesArtifact);
    type Options = Options;
    type Output = SolutionArtifact;

    fn run(
        (MomentsArtifact { subject, moments }, guesses): Self::Inputs,
        options: Options,
        _: &mut Context,
    ) -> Result<SolutionArtifact> {
        let fits = |guess: &Guess| {
            guess.is_well_formed() && (moments.start..moments.end()).contains(&guess.from)
        };
        if guesses.guesses.len() != moments.components.len() || !guesses.found().all(fits) {
            return Err(Error::failed("the guesses do not belong to the moments"));
        }
        let coefficient = match guesses.is_complete() {
            true => sumflow_systems::moments::solve(
                &moments,
                &guesses.found().cloned().collect::<Vec<_>>(),
                options.method,
            ),
            false => Coefficient::Open(Obstruction::Undecided(subject.too_few().into()), None),
        };
        let function = Function::Unknown(subject.unknown);
        Ok(SolutionArtifact {
            names: Names { symbols: subject.symbols, functions: [(function, subject.name)].into() },
            wanted: [(function, subject.order)].into(),
            solution: [(function, [(subject.order, coefficient)].into())].into(),
        })
    }
}
