//! Creative telescoping by reduction, on nested sums.
//!
//! The antidifference of a summand is a combination of nested sums whose letters hold the outer
//! indices. At a bound that moves with those, each is a *diagonal*. Shifting an outer index and
//! reducing again writes a diagonal in others that are no deeper. These span a space of finite
//! dimension, a relation in it is a recurrence, and the solver decides on that.

mod diagonals;
mod growth;
mod infinity;
mod recurrences;
mod rewriting;
mod telescoper;

pub(crate) use growth::Growth;
pub(crate) use infinity::has_cutoff;
pub(crate) use recurrences::Decision;
pub(crate) use rewriting::hypergeometric;
pub(crate) use telescoper::Telescoper;
