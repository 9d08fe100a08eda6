//! Tasks that wait for a job, and how they are put into batches.

use crate::support::digest::Digest;
use crate::task::resources::Request;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// Tasks that can share a job.
struct Line {
    request: Request,
    batch: Option<usize>,
    keys: VecDeque<Digest>,
    /// When the line was begun or last served.
    since: Instant,
}

impl Line {
    /// By default n tasks travel in about √n jobs: few tasks still run side by side, and many do
    /// not flood the cluster.
    fn full_size(&self, outstanding: usize) -> usize {
        self.batch.unwrap_or(outstanding.saturating_sub(1).isqrt() + 1)
    }

    fn due(&self, outstanding: usize, linger: Duration) -> Instant {
        let full = self.keys.len() >= self.full_size(outstanding);
        if full { self.since } else { self.since + linger }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    lines: Vec<Line>,
}

impl Queue {
    pub fn push(&mut self, key: Digest, request: &Request, batch: Option<usize>) {
        match self.lines.iter_mut().find(|line| line.request == *request && line.batch == batch) {
            Some(line) => line.keys.push_back(key),
            None => {
                let (request, keys) = (request.clone(), VecDeque::from([key]));
                self.lines.push(Line { request, batch, keys, since: Instant::now() });
            }
        }
    }

    pub fn remove(&mut self, key: Digest) {
        self.lines.iter_mut().for_each(|line| line.keys.retain(|queued| *queued != key));
        self.lines.retain(|line| !line.keys.is_empty());
    }

    /// When the next batch is ready. One that is not full waits for `linger`, in hope of company.
    /// `outstanding` counts the tasks in jobs too.
    pub fn due(&self, outstanding: usize, linger: Duration) -> Option<Instant> {
        self.lines.iter().map(|line| line.due(outstanding, linger)).min()
    }

    /// The batch that is ready first.
    pub fn pop(&mut self, outstanding: usize, linger: Duration) -> Option<(Request, Vec<Digest>)> {
        let line = self.lines.iter_mut().min_by_key(|line| line.due(outstanding, linger))?;
        let size = line.full_size(outstanding).min(line.keys.len());
        line.since = Instant::now();
        let batch = (line.request.clone(), line.keys.drain(..size).collect());
        self.lines.retain(|line| !line.keys.is_empty());
        Some(batch)
    }

    /// Removes all tasks with this request.
    pub fn drain(&mut self, request: &Request) -> Vec<Digest> {
        let lines = self.lines.extract_if(.., |line| line.request == *request);
        lines.flat_map(|line| line.keys).collect()
    }
}
