//! Arithmetic modulo primes, and the way back to the rationals.

mod echelon;
mod grid;
mod lift;
mod minors;
mod prime;

pub use echelon::Echelon;
pub use lift::lift;
pub use minors::eliminate;
pub use prime::{Factor, Factors, LANES, Lanes, Prime};
