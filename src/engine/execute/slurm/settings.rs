//! What the command line says about the cluster.

use std::time::Duration;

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
