//! Closed forms as text, in Mathematica's syntax.

mod decimal;
mod numbers;
mod pieces;
mod printer;
pub(crate) mod quotient;
mod root_sums;
mod speller;
mod sums;

pub use printer::Printer;
