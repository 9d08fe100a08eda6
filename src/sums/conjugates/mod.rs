//! Sums over the roots of a polynomial, found among the terms of a result.

mod orbits;
mod shape;

pub use orbits::{Terms, extract};
pub use shape::{Factor, Shape};
