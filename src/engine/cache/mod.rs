//! The content-addressed cache. Under `v1/`:
//!
//! - `objects/` holds artifacts and plugins, each named by the hash of its bytes;
//! - `records/` maps a task's key to the hashes of its output;
//! - `history/` holds each pipeline's latest tasks, for explanations and for `gc`;
//! - `tmp/` holds files until they are complete.
//!
//! Everything is written by rename and checked on reading, so any number of runs can share it,
//! and a damaged entry is the same as a missing one.

pub(crate) mod history;
pub(crate) mod store;
pub(crate) mod upkeep;
