//! Tests that call Cargo. They are a program of their own, so that no compiler competes with the
//! tests that wait for a watcher or a worker.

#[allow(dead_code, unused_imports, reason = "the other test program uses the rest")]
#[path = "../support/mod.rs"]
mod support;

mod install;
mod new_plugin;

use std::path::Path;

/// The target folder of this build.
fn target() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}
