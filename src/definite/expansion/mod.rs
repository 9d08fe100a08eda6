//! From a tree to a series in the regulator whose coefficients are forms, innermost sum first.

mod exchange;
mod expander;
mod factors;
mod gamma;
mod majorant;
mod moments;
mod poles;
mod regulated;
mod sums;

pub(crate) use expander::{Expander, Scope};
