//! Iterated integrals in x: the generating functions of nested sums, and their behaviour at 1.

mod expansions;
mod function;
mod generating;
mod integration;
mod near_one;
mod pieces;
mod puiseux;
mod substitution;

pub use expansions::Expansions;
pub use function::{
    Branch, Function, IntegralTerm, Kernel, derivative, linear_factor, times_powers,
};
pub use generating::GeneratingFunctions;
pub use integration::Integrator;
pub use near_one::{Local, NearOne};
pub use pieces::{Moved, Piece, Pieces};
pub use puiseux::Puiseux;
pub use substitution::Substitution;
