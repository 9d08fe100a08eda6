//! Waking the engine from another thread.

use crossbeam::channel::{Receiver, Sender, bounded};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Wakes an engine that waits for its tasks, and can ask it to stop. Clones ring the same bell.
#[derive(Clone)]
pub struct Bell {
    sender: Sender<()>,
    receiver: Receiver<()>,
    stopped: Arc<AtomicBool>,
}

impl Default for Bell {
    fn default() -> Self {
        let (sender, receiver) = bounded(1);
        Self { sender, receiver, stopped: Arc::default() }
    }
}

impl Bell {
    /// Makes the present or the next wait return.
    pub fn ring(&self) {
        // If the channel is full, a ring is already waiting.
        let _ = self.sender.try_send(());
    }

    /// Asks the engine to cancel its tasks and return.
    pub fn stop(&self) {
        self.stopped.store(true, Ordering::SeqCst);
        self.ring();
    }

    /// Whether [`Self::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::SeqCst)
    }

    /// Where rings arrive.
    pub fn rings(&self) -> &Receiver<()> {
        &self.receiver
    }
}
