//! Sums over the roots of a polynomial, as they are printed: its traces, and the conjugates that
//! are found among the other terms of a result.

mod orbits;
mod shape;
mod traces;

pub use orbits::{Terms, extract};
pub use shape::{Factor, Shape};
pub use traces::in_variables;
