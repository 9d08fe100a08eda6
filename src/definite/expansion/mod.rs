//! From a tree to a series in the regulator whose coefficients are forms, innermost sum first.

mod expander;
mod factors;
mod gamma;
mod regulated;
mod sums;

pub(crate) use expander::{Expander, Scope};
