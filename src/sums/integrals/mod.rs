//! Iterated integrals in x: the generating functions of nested sums.

mod expansions;
mod function;
mod generating;
mod integration;
mod puiseux;

pub use expansions::Expansions;
pub use function::{Branch, IntegralTerm, Kernel, linear_factor};
pub use generating::GeneratingFunctions;
pub use puiseux::Puiseux;
