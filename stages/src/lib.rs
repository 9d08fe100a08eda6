//! The built-in stages. They are thin: the mathematics is in the crates below.

mod artifacts;
mod choose;
mod filter_aliens;
mod first_order;
mod general;
mod independent_sums;
mod inspect;
mod limit;
mod moments;
mod needs;
mod outcome;
mod pipelines;
mod read;
mod reading;
mod recurrence_system;
mod recurrences;
mod reduce_gcd;
mod remove_singular;
mod report;
mod right_sides;
mod series;
mod solve;
mod split;
mod text;
mod uncouple;
mod values;
mod verification;
mod verify;
mod x_space;

pub use artifacts::*;
pub use limit::Limit;
pub use moments::{GuessesArtifact, MomentsArtifact, Subject};
pub use outcome::Outcome;
pub use pipelines::{
    MomentsSource, Request, Tactic, guess_pipeline, inspect_pipeline, standard_pipeline,
};
pub use reading::refusal;
pub use report::Format;

use sumflow_stage::Registry;

/// Every built-in stage.
pub fn registry() -> Registry {
    moments::register(Registry::new(env!("SUMFLOW_FINGERPRINT"), before_task))
        .with::<read::Read>()
        .with::<inspect::Inspect>()
        .with::<values::MatchValues>()
        .with::<needs::Needs>()
        .with::<split::Split>()
        .with::<recurrence_system::RecurrenceSystem>()
        .with::<right_sides::RightSides>()
        .with::<first_order::FirstOrder>()
        .with::<remove_singular::RemoveSingular>()
        .with::<uncouple::Uncouple>()
        .with::<reduce_gcd::ReduceGcd>()
        .with::<filter_aliens::FilterAliens>()
        .with::<recurrences::ToRecurrences>()
        .with::<choose::Choose>()
        .with::<series::Series>()
        .with::<solve::Solve>()
        .with::<independent_sums::Independent>()
        .with::<verify::Verify>()
        .with::<x_space::ToXSpace>()
        .with::<report::WriteReport>()
}

/// Clears the thread-local state of the mathematics. Hosts and plugins call it before each task.
pub fn before_task() {
    sumflow_algebra::reset();
}
