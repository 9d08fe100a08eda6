//! What happens inside a worker: `perform` runs a built-in stage, a `command` or a `plugin`.

mod command;
mod host;
pub(crate) mod perform;
mod plugin;
mod shape;
