//! The types that the built-in stages exchange.

pub(crate) mod outcome;
pub(crate) mod proving;
pub(crate) mod solving;
pub(crate) mod text;
