//! The built-in stages. They are thin: the mathematics is in the crates below.

mod artifacts;
mod blocks;
pub mod finishing;
pub mod inputs;
mod moments;
mod pipelines;
mod proving;
mod reading;
mod results;
mod solving;
mod uncoupling;
mod verification;

pub use artifacts::outcome::Outcome;
pub use artifacts::solving::*;
pub use blocks::limit::Limit;
pub use moments::{GuessesArtifact, MomentsArtifact, Subject};
pub use pipelines::{
    MomentsSource, Request, Tactic, guess_pipeline, inspect_pipeline, numeric_pipeline,
    standard_pipeline, summarizing_pipeline,
};
pub use reading::files::refusal;
pub use results::numeric::NumericOptions;
pub use results::report::Format;

use sumflow_stage::Registry;

/// Every built-in stage.
pub fn registry() -> Registry {
    let empty = Registry::new(env!("SUMFLOW_FINGERPRINT"), before_task);
    finishing::register(inputs::register(moments::register(empty)))
        .with::<reading::read::Read>()
        .with::<reading::inspect::Inspect>()
        .with::<reading::values::MatchValues>()
        .with::<reading::needs::Needs>()
        .with::<blocks::split::Split>()
        .with::<blocks::recurrence_system::RecurrenceSystem>()
        .with::<blocks::right_sides::RightSides>()
        .with::<blocks::first_order::FirstOrder>()
        .with::<blocks::remove_singular::RemoveSingular>()
        .with::<blocks::triangularize::Triangularize>()
        .with::<uncoupling::uncouple::Uncouple>()
        .with::<uncoupling::reduce_gcd::ReduceGcd>()
        .with::<uncoupling::filter_aliens::FilterAliens>()
        .with::<uncoupling::recurrences::ToRecurrences>()
        .with::<uncoupling::choose::Choose>()
        .with::<uncoupling::rival::Rival>()
        .with::<solving::series::Series>()
        .with::<solving::solve::Solve>()
        .with::<solving::independent_sums::Independent>()
        .with::<proving::induction::SetUpInduction>()
        .with::<proving::prove::Prove>()
        .with::<proving::print::PrintProved>()
        .with::<proving::read_back::ReadBack>()
        .with::<proving::verify::Verify>()
        .with::<proving::prove_guess::ProveGuess>()
        .with::<results::numeric::Numeric>()
        .with::<results::x_space::ToXSpace>()
        .with::<results::report::WriteReport>()
}

/// Clears the thread-local state of the mathematics. Hosts and plugins call it before each task.
pub fn before_task() {
    sumflow_algebra::reset();
    sumflow_sums::shift_class::Representatives::default().install();
}
