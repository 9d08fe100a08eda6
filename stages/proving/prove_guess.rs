//! Turns a guess from the moments of a system into a proof, where that can be done.

use crate::artifacts::solving::print_proved;
use crate::verification::{self, note_guess, unproved};
use crate::{BoundaryArtifact, Outcome, SolutionArtifact};
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::moments::series::MOST_MOMENTS;
use sumflow_systems::moments::{ProvedGuess, prove_guess};
use sumflow_systems::problem::{Report, Status};
use sumflow_systems::proof::prove_all;
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Proved, Solution, solve_system};

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// No coefficient gets more moments than this.
    most: u32,
    /// Whether to uncouple the system if guessing decides nothing.
    uncouple: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { most: MOST_MOMENTS, uncouple: true }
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
        match guess.status {
            Status::Solved => (),
            Status::Undecided if options.uncouple => {
                return by_uncoupling(&boundary, guess, context).map(Outcome);
            }
            _ => return Ok(Outcome(guess)),
        }
        let mut guessed = Solution::new();
        for (unknown, orders) in parts.0.into_iter().flat_map(|part| part.value.solution) {
            guessed.entry(unknown).or_default().extend(orders);
        }
        let ProvedGuess { proved, instead } =
            prove_guess(&boundary, guessed, options.most.into()).map_err(Error::undecided)?;
        if proved.is_open() && instead.is_none() {
            context.warn("the guess could not be proved, since it depends on coefficients without a closed form");
            return Ok(Outcome(guess));
        }
        if instead.is_some() {
            context.warn("the equations refuted the first guess, so more moments were taken");
        }
        let mut report = report(&boundary, &proved)?;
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

/// No guess can prove that there is no closed form. Where guessing decides nothing, uncoupling may.
fn by_uncoupling(boundary: &Boundary, guess: Report, context: &mut Context) -> Result<Report> {
    let Ok(solution) = solve_system(boundary) else { return Ok(guess) };
    let report = match prove_all(boundary, solution).map_err(unproved) {
        Err(Error::Undecided(_)) => return Ok(guess),
        proved => report(boundary, &proved?)?,
    };
    if report.status == Status::Undecided {
        return Ok(guess);
    }
    let why = guess.message.unwrap_or_default();
    context.warn(format!("the system was uncoupled, since guessing decided nothing: {why}"));
    Ok(report)
}

fn report(boundary: &Boundary, proved: &Proved) -> Result<Report> {
    let forms = print_proved(&boundary.names(), proved).map_err(Error::undecided)?;
    verification::report(boundary, &[], &forms.coefficients)
}
