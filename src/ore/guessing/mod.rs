//! The minimal recurrence of a list of numbers, found modulo primes.

mod check;
mod divisor;
mod grid;
mod pade;
mod recurrence;
mod search;

pub use check::first_difference;
pub use recurrence::{Guess, guess, suffice};
pub use search::CONFIRMATIONS;
