//! The tables of a pipeline file, before stages are joined.
//!
//! `document` reads TOML with positions, `template` fills in parameters, `declare` checks each
//! table, and `problems` finds a project's problems.

pub(super) mod declare;
pub(super) mod document;
mod limits;
pub(super) mod problems;
mod resources;
pub(crate) mod surroundings;
mod template;
