//! Guesses the minimal recurrence of a sequence of rational numbers, modulo primes and on all cores.

mod check;
mod divisor;
mod grid;
mod pade;
mod recurrence;
mod search;

pub use check::first_difference;
pub use recurrence::{Guess, guess, suffice};

/// The fewest moments that must confirm a guess without having taken part in it.
pub const CONFIRMATIONS: usize = 10;
