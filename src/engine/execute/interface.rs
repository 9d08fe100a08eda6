//! The seam between deciding what to run and running it.

use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::support::files::Read;
use crate::task::definition::Task;
use crate::task::report::Report;
use std::time::{Duration, Instant};

/// News about the task with some key.
#[derive(Debug)]
pub enum Update {
    /// It has begun to run.
    Started,
    /// It has read a file. Optional: this lets `watch` cancel it early.
    Read(Read),
    /// It still runs, and last said this of itself, if anything. Optional.
    Progress(String),
    /// The user should know this about it.
    Note(String),
    /// It ran for this long. Optional: for an executor whose news comes late.
    Took(Duration),
    /// It has ended. On success its output must be readable in the cache.
    Finished(Report),
}

/// Runs tasks somewhere. Tasks are known by their keys. Dropping an executor cancels them all.
pub trait Executor {
    /// Takes tasks that are ready, the most urgent first. For a task that it already has, it only
    /// lifts the doubt and takes over the new limits.
    fn submit(&mut self, tasks: Vec<Task>);

    /// A file has changed, so each present task may be stale. It will be submitted again or
    /// cancelled once that is known; until then it may go on, but must not hold up other tasks.
    fn doubt_all(&mut self);

    /// Stops a task. No further update about it may follow.
    fn cancel(&mut self, key: Digest);

    /// Starts what it can, and waits until there is news, the bell rings or the deadline passes.
    /// It may return early and empty-handed.
    fn wait(&mut self, bell: &Bell, deadline: Option<Instant>) -> Vec<(Digest, Update)>;
}
