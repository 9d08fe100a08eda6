//! From a problem file to its definite inputs, to their closed forms, and to the problem.

use super::artifacts::{ClosedArtifact, ComparedArtifact, DefiniteArtifact};
use crate::reading::read::{Options, problem, tasks};
use crate::{Outcome, ProblemArtifact};
use sumflow_definite::CHECKS;
use sumflow_formats::finishing::approximate;
use sumflow_formats::problem::Inputs;
use sumflow_stage::{Context, Part, Parts, Result, Stage};

/// At how many indices a plugin's closed form is compared.
const CONFIRMATIONS: u8 = 20;

pub(crate) struct FindInputs;

impl Stage for FindInputs {
    const NAME: &'static str = "inputs";
    const SUMMARY: &'static str =
        "Finds a problem's definite sums and integrals, and how far each is needed";
    const INPUTS: &'static [&'static str] = &["known"];
    type Inputs = Vec<Outcome>;
    type Options = Options;
    type Output = Parts<DefiniteArtifact>;

    fn run(known: Vec<Outcome>, options: Options, context: &mut Context) -> Result<Self::Output> {
        let (symbols, tasks) = tasks(Self::NAME, known, &options, context)?;
        let part = |(name, definite)| Part {
            name,
            depends_on: Vec::new(),
            value: DefiniteArtifact(symbols.clone(), definite),
        };
        Ok(Parts(tasks.into_iter().map(part).collect()))
    }
}

pub(crate) struct Telescope;

impl Stage for Telescope {
    const NAME: &'static str = "telescope";
    const SUMMARY: &'static str = "Brings a definite sum or an integral to nested sums";
    const INPUTS: &'static [&'static str] = &["definite"];
    type Inputs = DefiniteArtifact;
    type Options = ();
    type Output = ClosedArtifact;

    fn run(input: DefiniteArtifact, _: (), _: &mut Context) -> Result<ClosedArtifact> {
        Ok(ClosedArtifact { symbols: input.0, found: input.1.expand(), is_proved: true })
    }
}

pub(crate) struct Compare;

impl Stage for Compare {
    const NAME: &'static str = "compare";
    const SUMMARY: &'static str = "Compares the closed form of an input with its first values";
    const INPUTS: &'static [&'static str] = &["definite", "closed"];
    type Inputs = (DefiniteArtifact, ClosedArtifact);
    type Options = ();
    type Output = ComparedArtifact;

    fn run(inputs: Self::Inputs, _: (), _: &mut Context) -> Result<ComparedArtifact> {
        let (DefiniteArtifact(symbols, definite), ClosedArtifact { found, is_proved, .. }) = inputs;
        let count = if is_proved { CHECKS } else { CONFIRMATIONS.into() };
        let found = found.and_then(|it| definite.compare(&it, count, approximate).map(|()| it));
        Ok(ComparedArtifact { symbols, closed: (definite, found), is_proved })
    }
}

pub(crate) struct Assemble;

impl Stage for Assemble {
    const NAME: &'static str = "assemble";
    const SUMMARY: &'static str = "Reads a problem file, with closed forms for its definite inputs";
    const INPUTS: &'static [&'static str] = &["compared", "known"];
    type Inputs = (Parts<ComparedArtifact>, Vec<Outcome>);
    type Options = Options;
    type Output = ProblemArtifact;

    fn run(inputs: Self::Inputs, options: Options, context: &mut Context) -> Result<Self::Output> {
        let (Parts(compared), known) = inputs;
        let is_guess = compared.iter().any(|part| !part.value.is_proved);
        let inputs = Inputs::with(compared.into_iter().map(|part| part.value.closed).collect());
        let mut problem = problem(Self::NAME, known, &options, inputs, context)?;
        let own = is_guess.then_some(CONFIRMATIONS.into());
        problem.confirming_moments = problem.confirming_moments.into_iter().chain(own).min();
        Ok(ProblemArtifact(problem))
    }
}
