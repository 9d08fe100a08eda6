//! From a system of equations to closed forms, in the steps of arXiv:1608.05376.
//!
//! [`series`] finds the exact power series of a [`problem`], which decides the free values.
//! [`blocks`] splits it and prepares each block, [`triangular`] gives it a better basis,
//! [`uncoupling`] turns it into scalar recurrences, and [`solution`] solves those order by order in
//! the regulator. [`moments`] guesses the recurrences instead. However a solution was found,
//! [`proof`] puts it back into the equations. [`points`] prepares a system for other points than 0.

pub mod blocks;
mod claims;
pub mod moments;
pub mod points;
pub mod problem;
pub mod proof;
pub mod series;
pub mod solution;
mod structure;
mod tails;
pub mod triangular;
pub mod uncoupling;
