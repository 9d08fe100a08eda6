//! Expressions of hundreds of thousands of terms.
//!
//! Such an expression has few products and few denominators. So its words, products and partial
//! fractions get numbers, and only a scalar is left to each term. An operation is worked out once for
//! each partial fraction, and no sum of two terms takes a polynomial gcd.

mod alphabet;
mod encoding;
mod lyndon;
mod numbering;
mod operations;
mod rationals;
mod shifts;
mod table;
mod values;
mod workspace;

pub use lyndon::{IndependentSums, Polynomial, PolynomialTerm};
pub use workspace::{Bulk, Workspace};
