//! Definite sums and integrals, by creative telescoping.
//!
//! A [`Definite`] is a [`Tree`] of Gamma functions, sums and integrals in one free index. Its
//! `integrals` become sums, or moments of `iterated` integrals. Its `expansion` in the regulator
//! goes from the innermost sum outwards. Each is closed by `telescoping` in `forms`, and compared
//! with its `direct` values, or with `numeric` ones where it is infinite.

mod direct;
mod expansion;
mod forms;
mod input;
mod integrals;
mod iterated;
mod numeric;
mod sequence;
mod telescoping;

pub use input::{Ending, Failure, Level, Moment, Place, Range, Sum, Tree, slot};
pub use integrals::{TaylorTerm, taylor_terms};
pub use numeric::Named;
pub use sequence::{CHECKS, Definite, Expanded, Interlaced, Open};
pub use telescoping::NaturalSum;
