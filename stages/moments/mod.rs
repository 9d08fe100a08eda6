//! The stages of the method of large moments. Each part is one order of one unknown.

mod artifacts;
mod guess;
mod list;
mod needs;

mod read;
mod series;
mod solve;
mod verify;

pub use artifacts::{GuessesArtifact, MomentsArtifact, Subject};

use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry
        .with::<read::ReadMoments>()
        .with::<series::ComputeMoments>()
        .with::<guess::GuessRecurrences>()
        .with::<list::ListGuesses>()
        .with::<needs::GuessNeeds>()
        .with::<solve::SolveGuess>()
        .with::<verify::VerifyGuess>()
}
