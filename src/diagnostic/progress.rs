//! Lets a long computation say what it is at, without knowing who listens.

use std::sync::OnceLock;

static SINK: OnceLock<Box<dyn Fn(String) + Send + Sync>> = OnceLock::new();

/// Says in a few words what the present task is at. Each call replaces the one before.
///
/// Any thread may call this. The text is made only if there is a sink, and then for each call, so
/// keep it out of the innermost loops.
pub fn progress(text: impl FnOnce() -> String) {
    if let Some(sink) = SINK.get() {
        sink(text());
    }
}

/// Sends this process's [`progress`] to `sink`, unless it has a sink already.
pub fn on_progress(sink: impl Fn(String) + Send + Sync + 'static) {
    let _ = SINK.set(Box::new(sink));
}
