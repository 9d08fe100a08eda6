//! Creative telescoping by reduction, on nested sums.
//!
//! The antidifference of a summand is a combination of nested sums whose letters hold the outer
//! indices. At a bound that moves with those, each is a *diagonal*. Shifting an outer index and
//! reducing again writes a diagonal in others that are no deeper. These span a space of finite
//! dimension, a relation in it is a recurrence, and the solver decides on that.
//! Integrals over one variable join them as `moments`, and sums with `natural` bounds by a shorter way.

mod diagonals;
mod growth;
mod hermite;
mod infinity;
mod moments;
mod natural;
mod recurrences;
mod rewriting;
mod telescoper;

pub(crate) use growth::Growth;
pub(crate) use infinity::{cutoff, has_cutoff, verdict_on_cutoffs};
pub(crate) use moments::Hyperexponential;
pub use natural::NaturalSum;
pub(crate) use recurrences::Decision;
pub(crate) use rewriting::hypergeometric;
pub(crate) use telescoper::Telescoper;
