//! Definite sums and integrals, by creative telescoping.
//!
//! A [`Definite`] is a [`Tree`] of Gamma functions, sums and integrals in one free index. Its
//! `integrals` become sums, and its `expansion` in the regulator goes from the innermost sum
//! outwards. Each sum is closed by `telescoping` in `forms`, and compared with its `direct`
//! values, or with `numeric` ones where it is infinite.

mod direct;
mod expansion;
mod forms;
mod input;
mod integrals;
mod numeric;
mod sequence;
mod telescoping;

pub use input::{Ending, Failure, Level, Place, Range, Sum, Tree, slot};
pub use integrals::{TaylorTerm, taylor_terms};
pub use numeric::Named;
pub use sequence::{CHECKS, Definite, Expanded, Interlaced, Open};
