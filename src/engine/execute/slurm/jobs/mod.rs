//! Slurm's jobs. A `job` is submitted and asked after through the commands in `client`, and
//! `ending` says how it ended. `spool` is the folder of jobs, where a later run finds them.

mod call;
pub(super) mod client;
pub(super) mod ending;
pub(super) mod job;
pub(super) mod spool;
