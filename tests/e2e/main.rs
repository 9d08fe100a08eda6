//! Tests of the real executable, a file for each behaviour.

#[allow(dead_code, reason = "the other test program uses the rest")]
#[path = "../support/mod.rs"]
mod support;

mod cache;
mod classes;
mod commands;
mod crashes;
mod examples;
mod expressions;
mod ibp;
mod inspect;
mod install;
mod large_blocks;
mod manual;
mod moments;
mod outputs;
mod paper;
mod pipeline_errors;
mod plugins;
mod projects;
mod random_systems;
mod results;
mod slurm;
mod standard;
mod values;
mod verdicts;
mod watch;
