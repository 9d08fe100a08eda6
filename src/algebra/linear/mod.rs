//! Linear algebra over [`Fraction`](crate::Fraction).

mod bareiss;
mod combination;
mod span;

pub use bareiss::{Bareiss, Reduced, determinant};
pub use combination::Combination;
pub use span::Span;
