//! Running tasks, behind one `interface`.
//!
//! `pool` runs them on this machine and `slurm` on a cluster, where each job runs a `batch`.
//! Either way a `worker` process does the `work`, on its share of `threads` and with a `pulse`.

pub(crate) mod batch;
pub(crate) mod interface;
pub(crate) mod pool;
pub(crate) mod probe;
pub(crate) mod pulse;
pub(crate) mod slurm;
pub(crate) mod threads;
pub(crate) mod work;
pub(crate) mod worker;
