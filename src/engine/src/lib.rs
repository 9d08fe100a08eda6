//! The pipeline engine. It sees only the stage interface, and knows no mathematics.
//!
//! An [`Engine`] loads a [`Pipeline`] and makes a pass over it. Each [`Task`] whose inputs are
//! known is looked up in the [`Cache`] by the hash of its code, options and inputs, or else given
//! to an [`Executor`]. The local one is a [`Pool`] of worker processes, each of which [`serve`]s.
//! [`Slurm`] sends tasks to a cluster, where each job runs a [`Batch`].

mod atomic;
mod batch;
mod bell;
mod cache;
mod digest;
mod engine;
mod event;
mod executor;
mod files;
mod order;
mod pipeline;
mod pool;
mod probe;
mod process;
mod report;
mod schedule;
mod search;
mod slurm;
mod task;
mod watch;
mod work;
mod worker;

pub use batch::Batch;
pub use bell::Bell;
pub use cache::{Cache, Record, Stats, Swept};
pub use digest::Digest;
pub use engine::{Engine, Goal};
pub use event::{Event, Observer, Outcome, Summary};
pub use executor::{Executor, Update};
pub use files::Read;
pub use pipeline::{Pipeline, Source, signatures};
pub use pool::Pool;
pub use report::{Failure, Report};
pub use slurm::{BATCH_COMMAND, Slurm, SlurmSettings};
pub use task::{Limits, Name, Task};
pub use watch::WatchSettings;
pub use work::perform;
pub use worker::{WORKER_COMMAND, on_large_stack, serve};
