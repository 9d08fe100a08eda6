//! The TOML of a problem file, the expressions in it, and the files that it names.

pub(super) mod diffexp;
pub(super) mod document;
pub(super) mod expression;
pub(super) mod folder;
