//! Tests of the real executable, a file for each behaviour.

mod support;

mod cache;
mod commands;
mod crashes;
mod pipeline_errors;
mod plugins;
mod projects;
mod standard;
mod watch;
