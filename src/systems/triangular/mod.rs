//! A basis in which a block is triangular at the lowest order in the regulator.
//!
//! A scalar equation inherits every flaw of the basis, so it is better not to form one. A block
//! that is triangular needs none: it is a chain of first-order equations.

mod basis;
mod change;
mod exponents;
mod flag;
mod matrix;
mod polynomial;

pub use change::triangularize;
