//! Iterated integrals from 0 to 1 whose poles are roots of unity, in a basis of constants.
//!
//! The [`identities`] among the integrals of one weight are solved when that weight is first
//! needed, and the table is kept for the life of the process. Every entry is a proved identity.
//! That the basis has no further relations is a conjecture, on which no entry rests.

mod elimination;
mod generators;
mod identities;
pub mod principal;
mod table;
mod words;

pub(crate) use generators::UNNAMED;
pub(crate) use table::reduce;
pub use words::shuffles;
pub(crate) use words::{Level, lyndon_prefix};

#[cfg(test)]
mod tests;
