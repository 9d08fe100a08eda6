//! Arithmetic modulo primes, and the way back to the rationals.

mod echelon;
mod lift;
mod prime;

pub use echelon::Echelon;
pub use lift::lift;
pub use prime::{Factor, Factors, LANES, Lanes, Prime};
