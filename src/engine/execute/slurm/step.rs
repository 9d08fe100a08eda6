//! One round on the cluster: collect results, dismiss unwanted jobs, and send a new one.

use super::cluster::{Cluster, dismiss};
use crate::execute::interface::Update;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use std::time::Instant;

impl Cluster {
    /// Does what is due.
    pub fn step(&mut self, bell: &Bell) -> Vec<(Digest, Update)> {
        self.collect(bell);
        let unwanted = self.jobs.extract_if(.., |job| job.slots.is_empty()).collect();
        dismiss(unwanted, bell);
        // The engine answers results with new tasks, which should fill the batches first.
        let results = self.updates.iter().any(|update| matches!(update.1, Update::Finished(_)));
        if !results && !bell.is_stopped() {
            self.send(bell);
        }
        std::mem::take(&mut self.updates)
    }

    /// When something is due next.
    pub fn next_step(&self) -> Option<Instant> {
        let following = (!self.jobs.is_empty()).then(|| self.look.due.min(self.poll.due));
        following.into_iter().chain(self.next_submission()).min()
    }
}
