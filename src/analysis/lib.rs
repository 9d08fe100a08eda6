//! What is asked of a closed form once it is found: its expansion at large n, its values at
//! complex n, and the function of x that has these moments. Also a solution's [`numbers`] at a
//! point, and the values that [`conditions`] there fix.

pub mod complex_n;
pub mod conditions;
pub mod large_n;
pub mod mellin;
pub mod numbers;
mod parity;
pub mod samples;

pub use parity::Parity;
