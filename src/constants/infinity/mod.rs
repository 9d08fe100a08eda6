//! Nested sums at infinity, and iterated integrals at 1.
//!
//! Where a value lies in the basis of constants, it is given in that basis. Any other is a named
//! constant, whose name is the closed form of a convergent sum.

mod algebraic;
mod classical;
mod detours;
mod enclosure;
mod growth;
mod integrals;
mod names;
mod reduction;
mod sums;
mod tabulated;

pub use algebraic::{integral_above, integral_below, is_named};
pub use enclosure::{enclose, enclose_limit};
pub use growth::converges;
pub use integrals::{integral_at_one, polylog_at_minus_one, polylog_at_one, polylogarithm};
pub use names::finite_part;
pub use sums::{at_infinity, harmonic, limit, nested_sum};

#[cfg(test)]
mod tests;
