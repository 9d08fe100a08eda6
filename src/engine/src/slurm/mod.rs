//! The Slurm executor. The driver and its jobs share nothing but the cache's file system.
//!
//! `local` keeps cheap tasks here. `cluster` sends the others, in the batches that `queue` forms,
//! as `job`s, through the commands in `client`. `ending` says how a job ended, and `retry` what
//! follows for its tasks. `spool` is the folder of jobs, where a later run finds them.

mod call;
mod client;
mod cluster;
mod ending;
mod job;
mod local;
mod queue;
mod resources;
mod retry;
mod spool;

pub(crate) use resources::{Here, Request, Resources};

use crate::{Bell, Cache, Digest, Executor, Pool, Task, Update};
use cluster::Cluster;
use local::Local;
use std::time::{Duration, Instant};
use sumflow_stage::Result;

/// The hidden subcommand that must call [`crate::Batch::run`]. Its arguments are the cache's
/// folder, the batch's folder and the latency in seconds.
pub const BATCH_COMMAND: &str = "batch";

/// How a run treats the cluster.
#[derive(Clone, Copy, Debug)]
pub struct SlurmSettings {
    /// The most jobs that are pending or running at once.
    pub max_jobs: usize,
    /// The longest time between two calls of `squeue`.
    pub poll: Duration,
    /// How long a file that one machine wrote may stay hidden from another.
    pub latency: Duration,
}

/// Runs tasks as Slurm jobs, and the cheap ones in a local pool.
pub struct Slurm {
    local: Local,
    cluster: Cluster,
}

impl Slurm {
    /// Fails if Slurm's commands are not on `PATH`.
    pub fn new(cache: Cache, pool: Pool, settings: SlurmSettings) -> Result<Self> {
        client::check_installed()?;
        Ok(Self { local: Local::new(pool), cluster: Cluster::new(cache, settings) })
    }
}

impl Executor for Slurm {
    fn submit(&mut self, tasks: Vec<Task>) {
        let (sent, new): (Vec<_>, _) = tasks.into_iter().partition(|t| self.cluster.has(t));
        // Those whose resources have changed begin anew.
        new.iter().for_each(|task| self.cluster.cancel(task.key()));
        for task in sent.into_iter().chain(self.local.take_cheap(new, &self.cluster.timings)) {
            self.cluster.submit(task);
        }
    }

    fn doubt_all(&mut self) {
        self.local.doubt_all();
        self.cluster.doubt_all();
    }

    fn cancel(&mut self, key: Digest) {
        self.local.cancel(key);
        self.cluster.cancel(key);
    }

    fn wait(&mut self, bell: &Bell, deadline: Option<Instant>) -> Vec<(Digest, Update)> {
        let mut updates = self.cluster.step(bell);
        let now = (!updates.is_empty() || bell.is_stopped()).then(Instant::now);
        let deadline = [deadline, now, self.cluster.next_step()].into_iter().flatten().min();
        for task in self.local.wait(bell, deadline, &mut updates) {
            self.cluster.submit(task);
        }
        updates
    }
}
