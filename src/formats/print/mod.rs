//! Closed forms as text, in Mathematica's syntax.

mod combination;
pub(crate) mod integrals;
mod numbers;
pub(crate) mod pieces;
mod printer;
pub(crate) mod quotient;
mod root_sums;
mod speller;
mod sums;

pub use combination::Combination;
pub(crate) use combination::power;
pub use printer::Printer;
