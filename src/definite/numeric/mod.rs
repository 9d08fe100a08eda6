//! Infinite sums by extrapolation and integrals by quadrature, at a small value of the regulator.
//! This works on the tree as it was written, so it also checks how an integral became sums.

mod estimate;
mod integrand;
mod point;
mod polylogarithms;
#[cfg(test)]
mod tests;

pub(crate) use estimate::{Verdict, compare};
pub use point::Named;
