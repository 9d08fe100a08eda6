//! The Slurm executor. The driver and its jobs share nothing but the cache's file system.
//!
//! `local` keeps cheap tasks here, and `cluster` holds the others. In each `step`, `send` submits
//! them as `jobs`, in the batches that `queue` forms, and `collect` follows those to their ends.
//! `retry` says what follows for a task whose job gave no result.

mod cluster;
mod collect;
pub(crate) mod executor;
mod jobs;
mod local;
mod pace;
mod queue;
mod retry;
mod send;
pub(crate) mod settings;
mod step;
