//! Guesses the minimal recurrence of a sequence of rational numbers, modulo primes and on all cores.

mod divisor;
mod grid;
mod lift;
mod pade;
mod recurrence;
mod search;
mod tabulate;

pub use recurrence::{Guess, guess, suffice};
pub use tabulate::first_difference;

/// The fewest moments that must confirm a guess without having taken part in it.
pub const CONFIRMATIONS: usize = 10;
