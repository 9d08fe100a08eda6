//! From a system of equations to closed forms, in the steps of arXiv:1608.05376.
//!
//! [`series`] finds the exact power series of a [`problem`], which decides the free values.
//! [`blocks`] splits it and prepares each block, [`uncoupling`] turns a block into scalar
//! recurrences, and [`solution`] solves those order by order in the regulator. [`moments`] guesses
//! the recurrences instead.

pub mod blocks;
pub mod moments;
pub mod problem;
pub mod series;
pub mod solution;
mod structure;
pub mod uncoupling;
