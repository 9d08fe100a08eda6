//! How often Slurm and the file system may be troubled.

use std::time::{Duration, Instant};

/// The shortest time between two calls of `squeue`.
pub(super) const FIRST_POLL: Duration = Duration::from_secs(2);
/// The shortest time between two submissions.
pub(super) const GAP: Duration = Duration::from_millis(100);
/// The pause between two looks at the folders while there is news.
pub(super) const FIRST_LOOK: Duration = Duration::from_millis(50);

/// A time at which something is due, after pauses that double.
pub(super) struct Backoff {
    pub due: Instant,
    pause: Duration,
}

impl Backoff {
    pub fn new(pause: Duration) -> Self {
        Self { due: Instant::now() + pause, pause }
    }

    pub fn is_due(&self) -> bool {
        self.due <= Instant::now()
    }

    pub fn lengthen(&mut self, longest: Duration) {
        *self = Self::new((self.pause * 2).min(longest));
    }

    pub fn shorten(&mut self, pause: Duration) {
        *self = Self { due: self.due.min(Instant::now() + pause), pause };
    }
}
