//! Pipelines, the cache, plugins and executors.

pub mod cache;
pub mod commands;
pub mod crashes;
pub mod pipeline_errors;
pub mod plugins;
pub mod projects;
pub mod slurm;
pub mod standard;
pub mod threads;
pub mod watch;
