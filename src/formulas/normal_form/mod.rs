//! From sums and products as they are written to the normal form.

mod folds;
mod products;
mod simplifier;

pub use simplifier::Simplifier;
