//! From sums and products as they are written to the normal form.

mod folds;
mod pieces;
mod products;
mod simplifier;

pub use simplifier::Simplifier;
