//! The commands that take a pipeline, its cache or its plugins.

pub mod cache;
pub mod graph;
pub mod new_plugin;
pub mod run;
pub mod show;
pub mod stages;
pub mod status;
pub mod watch;
pub mod worker;
