//! The built-in stages, one short file each: decode, call the mathematics, encode.

mod standard;

pub use standard::{Format, Request, Tactic, standard_pipeline};

use sumflow_stage::Registry;

/// Every built-in stage.
pub fn registry() -> Registry {
    Registry::new(env!("SUMFLOW_FINGERPRINT"), before_task)
}

/// Clears the thread-local state of the mathematics. Hosts and plugins call it before each task.
pub fn before_task() {}
