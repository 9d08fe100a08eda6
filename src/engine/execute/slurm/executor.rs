//! Divides tasks between this machine and the cluster.

use super::cluster::Cluster;
use super::jobs::client;
use super::local::Local;
use super::settings::SlurmSettings;
use crate::cache::store::Cache;
use crate::execute::interface::{Executor, Update};
use crate::execute::pool::Pool;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::task::definition::Task;
use std::time::Instant;
use sumflow_stage::Result;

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
