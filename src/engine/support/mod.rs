//! Small helpers that know nothing of tasks or pipelines.

pub(crate) mod atomic;
pub(crate) mod bell;
pub(crate) mod digest;
pub(crate) mod files;
pub(crate) mod memory;
pub(crate) mod order;
pub(crate) mod process;
pub(crate) mod search;
