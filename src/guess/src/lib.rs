//! The method of large moments: exact values, a guessed recurrence for them, and its solution.
//!
//! [`series`] gives [`Moments`], [`guess`] finds the minimal recurrence of each component, modulo
//! primes and on all cores, and [`solve`] solves them.

mod check;
mod divisor;
mod grid;
mod moments;
mod pade;
mod recurrence;
mod search;
pub mod series;
mod solve;

pub use check::first_difference;
pub use moments::{Component, Moments};
pub use recurrence::{Guess, guess, guess_each, suffice};
pub use solve::{Method, solve};

/// The fewest moments that must confirm a guess without having taken part in it.
pub const CONFIRMATIONS: usize = 10;
