//! The options that choose where tasks run.

use super::options::interval;
use std::time::Duration;
use sumflow_engine::{Cache, Executor, Pool, Slurm, SlurmSettings};
use sumflow_stage::Result;

#[derive(clap::Args)]
#[command(next_help_heading = "Cluster")]
pub struct ExecutorArgs {
    /// Where tasks run
    #[arg(long, value_enum, default_value = "local")]
    executor: Kind,
    /// The most Slurm jobs that are pending or running at once
    // Each job holds a file open, and many systems allow 1024.
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..=500))]
    max_jobs: u16,
    /// The longest time between two calls of squeue
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = interval)]
    squeue_interval: Duration,
    /// How long the shared file system may hide a new file from another machine
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = interval)]
    latency: Duration,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// On this machine
    Local,
    /// As Slurm jobs; the nodes must see the cache and the pipeline's folder
    Slurm,
}

impl ExecutorArgs {
    /// The chosen executor. `pool` runs whatever stays on this machine.
    pub fn executor(&self, cache: &Cache, pool: Pool) -> Result<Box<dyn Executor>> {
        let settings = SlurmSettings {
            max_jobs: self.max_jobs.into(),
            poll: self.squeue_interval.max(Duration::from_secs(1)),
            latency: self.latency,
        };
        Ok(match self.executor {
            Kind::Local => Box::new(pool),
            Kind::Slurm => Box::new(Slurm::new(cache.clone(), pool, settings)?),
        })
    }
}
