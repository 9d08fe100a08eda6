//! Proves a solution by substitution into the original equations, for all n.
//!
//! Nothing here trusts uncoupling or solving. `docs/method.md` has the argument.

mod apparent;
mod division;
mod induction;
mod interlacing;
mod layers;
mod poles;
mod sequences;
mod substitution;
mod x_space;

pub use induction::Induction;
pub(crate) use layers::Layers;
pub(crate) use poles::{exact_sequences, growth, unbounded_blocks, with_sources};
pub(crate) use sequences::first_relation;
pub use substitution::{Failure, Proof, prove, prove_all};
pub use x_space::Differentiator;
