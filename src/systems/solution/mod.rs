//! Solves a block's recurrences order by order in the regulator: steps 3 and 4.

mod by_parts;
mod depths;
mod hermite;
mod integrals;
mod nodes;
mod orders;
mod outside;
mod values;
mod whole;

pub use crate::claims::{Coefficient, Implicit, Obstruction, Proved, Solution};
pub use orders::solve;
pub use values::{Values, initial_values};
pub use whole::{solve_blocks, solve_system};
