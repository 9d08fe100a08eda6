//! Sequences that have a closed form on each residue class (Hendriks and Singer, J. Symbolic
//! Comput. 27, 1999).

mod merging;
mod sections;

pub use sections::{Interlacing, Section};
