//! What a task is: its `definition` and key, the `resources` that it asks of a cluster, and the
//! `report` of its end. `file` and `command` are the engine's own stages.

pub(crate) mod command;
pub(crate) mod definition;
pub(crate) mod file;
pub(crate) mod marks;
pub(crate) mod report;
pub(crate) mod resources;
