//! What the commands share: options, progress, signals and exit codes.

pub mod cpu;
pub mod exit;
pub mod files;
pub mod help;
pub mod options;
pub mod pass;
pub mod progress;
pub mod screen;
pub mod signals;
pub mod slurm;
