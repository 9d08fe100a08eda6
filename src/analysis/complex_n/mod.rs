//! Values at complex n.
//!
//! The continuation from the even or the odd integers is the function that has their values and
//! grows slowly in imaginary directions; by Carlson's theorem there is only one. A sum is found
//! `far` to the right, and its own `recursion` brings it back. Where that meets a pole, the
//! `laurent` series is found exactly.

mod calculus;
mod far;
mod finite_part;
mod laurent;
mod recursion;
mod regular;
mod values;

pub use finite_part::finite_part;
pub use recursion::point::Point;
pub use values::{Value, values};
