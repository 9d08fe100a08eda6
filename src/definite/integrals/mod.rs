//! Functions of continuous variables, as sums: power series in x, and integrals over the unit cube.

mod cube;
mod euler;
mod pieces;
mod polylogarithms;
mod polynomials;
mod power_series;
mod subtracted;
mod taylor;

pub(crate) use cube::as_sums;
pub use taylor::{TaylorTerm, taylor_terms};
