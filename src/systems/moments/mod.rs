//! The method of large moments: exact values, a guessed recurrence for them, and its solution.

mod components;
mod proving;
pub mod series;
mod solve;

pub use components::{Component, Moments};
pub use proving::{ProvedGuess, prove_guess};
pub use solve::{Method, guess_each, solve};
