//! Functions of continuous variables, as sums or moments: power series in x, and integrals over the cube.

mod cube;
mod euler;
mod line;
mod pieces;
mod polylogarithms;
mod polynomials;
mod power_series;
mod taylor;

pub(crate) use cube::as_sums;
pub use taylor::{TaylorTerm, taylor_terms};
