//! Turns a guess from the moments of a system into a proof, where that can be done.

use crate::artifacts::solving::print;
use crate::verification::{self, note_guess};
use crate::{BoundaryArtifact, Outcome, SolutionArtifact};
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::moments::series::MOST_MOMENTS;
use sumflow_systems::moments::{Proved, prove_guess};
use sumflow_systems::problem::Status;
use sumflow_systems::solution::{Coefficient, Solution};

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// No coefficient gets more moments than this.
    most: u32,
}

impl Default for Options {
    fn default() -> Self {
        Options { most: MOST_MOMENTS }
    }
}

pub(crate) struct ProveGuess;

impl Stage for ProveGuess {
    const NAME: &'static str = "prove-guess";
    const SUMMARY: &'static str =
        "Proves guessed closed forms against their system; takes more moments if they are wrong";
    const INPUTS: &'static [&'static str] = &["boundary", "solutions", "result"];
    type Inputs = (BoundaryArtifact, Parts<SolutionArtifact>, Outcome);
    type Options = Options;
    type Output = Outcome;

    fn run(
        (BoundaryArtifact(boundary), parts, Outcome(guess)): Self::Inputs,
        options: Options,
        context: &mut Context,
    ) -> Result<Self::Output> {
        if guess.status != Status::Solved {
            return Ok(Outcome(guess));
        }
        let mut guessed = Solution::new();
        for (unknown, orders) in parts.0.into_iter().flat_map(|part| part.value.solution) {
            guessed.entry(unknown).or_default().extend(orders);
        }
        let Proved { solution, instead } =
            prove_guess(&boundary, guessed, options.most.into()).map_err(Error::undecided)?;
        let is_open =
            solution.values().flatten().any(|(_, it)| matches!(it, Coefficient::Open(..)));
        if is_open && instead.is_none() {
            context.warn("the guess could not be proved, since it depends on coefficients without a closed form");
            return Ok(Outcome(guess));
        }
        if instead.is_some() {
            context.warn("the equations refuted the first guess, so more moments were taken");
        }
        let claims = print(&boundary.names(), &solution).map_err(Error::undecided)?.coefficients;
        let mut report = verification::report(&boundary, &[], &claims)?;
        match instead {
            Some(guesses) => guesses.iter().for_each(|(unknown, guess)| {
                note_guess(&mut report, &boundary.problem.unknowns[*unknown].name, guess)
            }),
            None => {
                (report.recurrences, report.confirming_moments) =
                    (guess.recurrences, guess.confirming_moments)
            }
        }
        Ok(Outcome(report))
    }
}
