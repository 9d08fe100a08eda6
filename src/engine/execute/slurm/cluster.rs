//! The tasks that go to Slurm, and the jobs that hold them.

use super::jobs::client;
use super::jobs::job::Job;
use super::jobs::spool::Spool;
use super::local::Timings;
use super::pace::{Backoff, FIRST_LOOK, FIRST_POLL, GAP};
use super::queue::Queue;
use super::retry::Attempts;
use super::settings::SlurmSettings;
use crate::cache::store::Cache;
use crate::execute::interface::Update;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::task::definition::Task;
use crate::task::report::{Failure, Report};
use crate::task::resources::Here;
use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use sumflow_stage::Error;

pub(super) struct Entry {
    pub task: Task,
    pub attempts: Attempts,
    pub in_job: bool,
    /// A doubted task is in no queue.
    pub doubted: bool,
}

pub(super) struct Cluster {
    pub cache: Cache,
    pub settings: SlurmSettings,
    pub spool: Spool,
    pub entries: HashMap<Digest, Entry>,
    pub queue: Queue,
    pub jobs: Vec<Job>,
    /// For each stage, the nodes whose CPUs could not run it.
    pub unfit: HashMap<String, BTreeSet<String>>,
    pub timings: Timings,
    pub submission: Backoff,
    /// The submissions refused in a row while no job of this run was in Slurm.
    pub refusals: u32,
    /// When to read the jobs' folders.
    pub look: Backoff,
    /// When to call `squeue`.
    pub poll: Backoff,
    pub updates: Vec<(Digest, Update)>,
}

impl Cluster {
    pub fn new(cache: Cache, settings: SlurmSettings) -> Self {
        Self {
            spool: Spool::open(cache.clone()),
            cache,
            settings,
            entries: HashMap::new(),
            queue: Queue::default(),
            jobs: Vec::new(),
            unfit: HashMap::new(),
            timings: Timings::default(),
            submission: Backoff::new(GAP),
            refusals: 0,
            look: Backoff::new(FIRST_LOOK),
            poll: Backoff::new(FIRST_POLL),
            updates: Vec::new(),
        }
    }

    /// Whether this run or an earlier one has sent the task here, and it should stay.
    pub fn has(&self, task: &Task) -> bool {
        match self.entries.get(&task.key()) {
            Some(entry) => entry.in_job || entry.task.resources == task.resources,
            None => task.resources.here != Here::Always && self.spool.may_hold(task),
        }
    }

    pub fn submit(&mut self, task: Task) {
        let key = task.key();
        let old = self.entries.remove(&key);
        if old.as_ref().is_some_and(|old| !old.in_job && !old.doubted) {
            self.queue.remove(key);
        }
        let in_job =
            old.as_ref().is_some_and(|old| old.in_job) || self.spool.adopt(&task, &mut self.jobs);
        let attempts = match old {
            Some(old) if old.task.resources == task.resources => old.attempts,
            _ => Attempts::new(&task),
        };
        self.entries.insert(key, Entry { task, attempts, in_job, doubted: false });
        if !in_job {
            self.enqueue(key);
        }
    }

    pub fn enqueue(&mut self, key: Digest) {
        let Some(Entry { task, attempts, in_job, doubted }) = self.entries.get_mut(&key) else {
            return;
        };
        *in_job = false;
        attempts.request.exclude = self.unfit.get(&task.name.stage).cloned().unwrap_or_default();
        if !*doubted {
            self.queue.push(key, &attempts.request, task.resources.batch);
        }
    }

    pub fn doubt_all(&mut self) {
        self.queue = Queue::default();
        self.entries.values_mut().for_each(|entry| entry.doubted = true);
        // The change may be a plugin, built for those nodes this time.
        self.unfit.clear();
    }

    pub fn cancel(&mut self, key: Digest) {
        match self.entries.remove(&key) {
            Some(Entry { in_job: true, .. }) => self.jobs.iter_mut().for_each(|j| j.withdraw(key)),
            Some(Entry { doubted: false, .. }) => self.queue.remove(key),
            _ => {}
        }
    }

    pub fn note(&mut self, key: Digest, message: String) {
        self.updates.push((key, Update::Note(message)));
    }

    pub fn finish(&mut self, key: Digest, report: Report) {
        self.entries.remove(&key);
        self.updates.push((key, Update::Finished(report)));
    }

    pub fn fail(&mut self, key: Digest, error: Error) {
        self.finish(key, Failure::Stage(error).into());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        dismiss(std::mem::take(&mut self.jobs), &Bell::default());
    }
}

/// Cancels the jobs that still run, and removes the folders.
pub(super) fn dismiss(jobs: Vec<Job>, bell: &Bell) {
    let (live, over): (Vec<_>, Vec<_>) = jobs.into_iter().partition(Job::needs_cancelling);
    over.into_iter().for_each(Job::remove);
    let (unnumbered, known): (Vec<_>, Vec<_>) =
        live.iter().partition(|job| job.listed.id.is_empty());
    let ids: Vec<_> = known.iter().map(|job| job.listed.id.as_str()).collect();
    let by_id = if ids.is_empty() { Ok(()) } else { client::cancel(&ids, bell) };
    let by_name = || unnumbered.iter().try_for_each(|job| client::cancel_named(&job.name, bell));
    match by_id.and_then(|()| by_name()) {
        Ok(()) => live.into_iter().for_each(Job::remove),
        Err(why) => {
            // No task is left to carry a note. The folders stay, for the next run to adopt.
            let titles = live.iter().map(Job::title).collect::<Vec<_>>().join(", ");
            let _ = writeln!(std::io::stderr(), "warning: cannot cancel {titles}: {why}");
        }
    }
}
