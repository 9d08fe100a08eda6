//! Submitting jobs, at a bounded rate and up to a bounded number.

use super::cluster::Cluster;
use super::jobs::client;
use super::jobs::job::{Job, SCRIPT};
use super::pace::{Backoff, FIRST_LOOK, FIRST_POLL, GAP};
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::task::resources::Request;
use std::time::{Duration, Instant};

/// How long a batch that is not full waits for the tasks that running jobs make ready.
const LINGER: Duration = Duration::from_secs(2);
/// The longest pause after a refusal that may pass.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
/// This many such refusals take a good ten minutes, and are taken as final.
const MOST_REFUSALS: u32 = 20;

impl Cluster {
    fn linger(&self) -> Duration {
        if self.jobs.is_empty() { GAP } else { LINGER }
    }

    pub(super) fn next_submission(&self) -> Option<Instant> {
        let ready = self.queue.due(self.entries.len(), self.linger())?;
        // Jobs whose tasks are all in doubt must not hold up others.
        let certain = |key| self.entries.get(key).is_some_and(|entry| !entry.doubted);
        let jobs = self.jobs.iter().filter(|job| job.slots.values().any(|slot| certain(&slot.key)));
        (jobs.count() < self.settings.max_jobs).then_some(ready.max(self.submission.due))
    }

    /// Submits one job, if one is due.
    pub(super) fn send(&mut self, bell: &Bell) {
        if self.next_submission().is_none_or(|due| due > Instant::now()) {
            return;
        }
        let Some((request, keys)) = self.queue.pop(self.entries.len(), self.linger()) else {
            return;
        };
        let tasks: Vec<_> = keys.iter().map(|key| &self.entries[key].task).collect();
        let mut job = match self.spool.prepare(&tasks, self.settings.latency) {
            Ok(job) => job,
            Err(error) => return keys.into_iter().for_each(|key| self.fail(key, error.clone())),
        };
        let script = job.batch.folder().join(SCRIPT);
        match client::submit(&job.name, &request, &script, &job.log(), bell) {
            Ok(id) => {
                job.listed.id = id;
                self.accept(job, &keys);
            }
            Err(refusal) => {
                if client::may_pass(&refusal) {
                    // Only the answer may have been lost. Without its folder the job does no harm.
                    let _ = client::cancel_named(&job.name, bell);
                }
                job.remove();
                self.refuse(&request, keys, &refusal);
            }
        }
    }

    fn accept(&mut self, job: Job, keys: &[Digest]) {
        for key in keys {
            self.entries.entry(*key).and_modify(|entry| entry.in_job = true);
        }
        if self.jobs.is_empty() {
            self.poll = Backoff::new(FIRST_POLL);
        }
        self.jobs.push(job);
        self.look.shorten(FIRST_LOOK);
        (self.submission, self.refusals) = (Backoff::new(GAP), 0);
    }

    fn refuse(&mut self, request: &Request, keys: Vec<Digest>, refusal: &str) {
        if client::may_pass(refusal) && self.refusals < MOST_REFUSALS {
            self.refusals += u32::from(self.jobs.is_empty());
            self.submission.lengthen(LONGEST_PAUSE);
            self.note(keys[0], format!("Slurm takes no job for now: {refusal}"));
            return keys.into_iter().for_each(|key| self.enqueue(key));
        }
        (self.submission, self.refusals) = (Backoff::new(GAP), 0);
        // The same request would meet the same answer.
        for key in keys.into_iter().chain(self.queue.drain(request)) {
            self.fail(key, self.entries[&key].attempts.refused(refusal));
        }
    }
}
