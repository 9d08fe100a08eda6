//! The pipeline engine. It sees only the stage interface, and knows no mathematics.
//!
//! Its layers, each of which imports only those listed before it:
//!
//! - `support`: hashes, atomic writes, the user's files, and other small helpers;
//! - `task`: what a [`Task`] is, and its key: the hash of its code, options and inputs;
//! - `pipeline`: from a pipeline file to a checked [`Pipeline`];
//! - `cache`: the [`Cache`], which holds outputs by their tasks' keys;
//! - `execute`: the [`Executor`] interface, a [`Pool`] of local workers, and [`Slurm`];
//! - `watch`: noticing that files have changed and settled;
//! - `schedule`: one pass, which takes each ready task from the cache or to the executor;
//! - `engine`: the [`Engine`], which loads a pipeline and makes passes, once or after each change.

mod cache;
mod engine;
mod execute;
mod pipeline;
mod schedule;
mod support;
mod task;
mod watch;

pub use cache::store::Cache;
pub use cache::upkeep::{Stats, Swept};
pub use engine::Engine;
pub use execute::batch::{BATCH_COMMAND, Batch};
pub use execute::interface::{Executor, Update};
pub use execute::pool::Pool;
pub use execute::slurm::executor::Slurm;
pub use execute::slurm::settings::SlurmSettings;
pub use execute::threads::{cpus, on_large_stack, start_threads};
pub use execute::work::perform::perform;
pub use execute::worker::{WORKER_COMMAND, serve};
pub use pipeline::load::Source;
pub use pipeline::model::Pipeline;
pub use pipeline::tables::surroundings::signatures;
pub use schedule::event::{Event, Observer, Outcome, Summary};
pub use schedule::pass::Goal;
pub use support::bell::Bell;
pub use support::digest::Digest;
pub use support::files::Read;
pub use task::definition::{Limits, Name, Task};
pub use task::report::{Failure, Record, Report};
pub use watch::watcher::WatchSettings;
