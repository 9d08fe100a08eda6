//! Noticing that files have changed and settled.
//!
//! The truth is always a scan of the files' stamps. The kernel's events only bring a scan forward,
//! so lost events, replaced folders and NFS cost time and never a change.

mod events;
pub(crate) mod watcher;
