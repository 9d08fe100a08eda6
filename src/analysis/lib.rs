//! What is asked of a closed form once it is found: its expansion at large n, its values at
//! complex n, and the function of x that has these moments.

pub mod complex_n;
pub mod large_n;
pub mod mellin;
mod parity;

pub use parity::Parity;
