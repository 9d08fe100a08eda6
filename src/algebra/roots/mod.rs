//! Factors and roots of polynomials: how algebraic numbers are adjoined, named and stored.

pub(crate) mod abstract_root;
pub(crate) mod approximation;
pub(crate) mod encoding;
pub(crate) mod extension;
pub(crate) mod factor;
pub(crate) mod large;
pub(crate) mod naming;
pub(crate) mod root;
pub mod subfield;
