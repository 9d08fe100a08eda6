//! From a system of equations to closed forms, in the steps of arXiv:1608.05376.
//!
//! [`series`] finds the exact power series, which decides the free values. [`uncoupling`] turns
//! each block into scalar recurrences, [`recurrence`] solves one of those in nested sums, and
//! [`solution`] runs through a block's recurrences order by order in the regulator.

pub mod form;
pub mod recurrence;
pub mod series;
pub mod solution;
mod structure;
pub mod uncoupling;
