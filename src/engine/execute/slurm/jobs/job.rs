//! One job: its folder, the tasks that this run awaits from it, and what is known of it.

use super::client::Listed;
use super::ending::Ending;
use crate::execute::batch::{Batch, Mark};
use crate::execute::interface::Update;
use crate::support::digest::Digest;
use crate::support::process::log_tail;
use crate::task::report::Report;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub(crate) const SCRIPT: &str = "job.sh";
/// How long Slurm may take to confirm the end of a script.
const CONFIRMATION: Duration = Duration::from_secs(60);

/// A task that is awaited.
pub(crate) struct Slot {
    pub key: Digest,
    pub started: bool,
    /// How many of its reads were passed on.
    reads: usize,
    /// With its running time. It stays here until it can be trusted.
    pub report: Option<(Report, Duration)>,
}

/// The word that the script leaves at its end.
pub(crate) struct Exit {
    pub status: i32,
    node: String,
    pub seen: Instant,
}

pub(crate) struct Job {
    /// Of its folder, and in Slurm.
    pub name: String,
    pub batch: Batch,
    /// By their places in the batch.
    pub slots: BTreeMap<usize, Slot>,
    size: usize,
    /// Held if the job is this run's to cancel.
    lock: Option<File>,
    /// Whether an earlier run submitted it.
    pub adopted: bool,
    /// What Slurm said last.
    pub listed: Listed,
    pub exit: Option<Exit>,
    /// How it ended according to Slurm, and when that became known.
    pub ended: Option<(Ending, Instant)>,
}

impl Job {
    pub fn new(batch: Batch, size: usize, lock: Option<File>, adopted: bool) -> Self {
        let name = batch.folder().file_name().unwrap_or_default().to_string_lossy().into();
        let (slots, listed) = Default::default();
        Self { name, batch, slots, size, lock, adopted, listed, exit: None, ended: None }
    }

    pub fn follow(&mut self, place: usize, key: Digest) {
        self.slots.insert(place, Slot { key, started: false, reads: 0, report: None });
    }

    /// Stops following a task, and asks the job to leave it out.
    pub fn withdraw(&mut self, key: Digest) {
        for (place, _) in self.slots.extract_if(.., |_, slot| slot.key == key) {
            if self.lock.is_some() {
                self.batch.withdraw(place);
            }
        }
    }

    /// Reads the news in the job's folder.
    pub fn look(&mut self, updates: &mut Vec<(Digest, Update)>) {
        let listing = self.batch.list();
        self.exit = self.exit.take().or_else(|| self.read_exit());
        for (&place, slot) in self.slots.iter_mut().filter(|(_, slot)| slot.report.is_none()) {
            if listing.has(place, Mark::Ended) {
                slot.report = self.batch.report(place);
            } else if listing.has(place, Mark::Started) {
                if !std::mem::replace(&mut slot.started, true) {
                    updates.push((slot.key, Update::Started));
                }
                for read in self.batch.reads(place).into_iter().skip(slot.reads) {
                    slot.reads += 1;
                    updates.push((slot.key, Update::Read(read)));
                }
            }
        }
    }

    fn read_exit(&self) -> Option<Exit> {
        let line = fs::read_to_string(self.batch.folder().join("exit")).ok()?;
        let (status, node) = line.strip_suffix('\n')?.split_once(' ')?;
        Some(Exit { status: status.parse().ok()?, node: node.into(), seen: Instant::now() })
    }

    /// How the job ended, once no more is to be expected from it.
    pub fn conclusion(&self, latency: Duration) -> Option<Ending> {
        let (ending, since) = match (&self.ended, &self.exit) {
            (Some((ending, since)), _) => (ending.clone(), *since),
            // The controller is silent, or the job is stuck in COMPLETING.
            (None, Some(exit)) if exit.seen.elapsed() >= CONFIRMATION => (Ending::Lost, exit.seen),
            (None, _) => return None,
        };
        let ending = ending.refine(self.exit.as_ref().map(|exit| exit.status), &self.log_tail());
        let failed = |slot: &Slot| slot.report.as_ref().is_some_and(|r| r.0.outcome.is_err());
        // Other endings explain a missing result, and what is still on its way is merely redone.
        let may_be_late = match ending {
            Ending::Completed => !self.slots.values().all(failed),
            Ending::Lost => !self.adopted,
            _ => false,
        };
        (!may_be_late || since.elapsed() >= latency).then_some(ending)
    }

    /// Whether the job gave time to another task before the one at `place`.
    pub fn ran_another_before(&self, place: usize) -> bool {
        let listing = self.batch.list();
        (0..place).any(|earlier| listing.has(earlier, Mark::Started))
    }

    /// Whether it is this run's, and may still have work to do.
    pub fn needs_cancelling(&self) -> bool {
        let over = self.ended.as_ref().is_some_and(|end| !matches!(end.0, Ending::Impossible(_)));
        let done = || self.batch.list().has(self.size.saturating_sub(1), Mark::Ended);
        self.lock.is_some() && !over && self.exit.is_none() && !done()
    }

    pub fn node(&self) -> Option<&str> {
        let nodes = [Some(&self.listed.node), self.exit.as_ref().map(|exit| &exit.node)];
        nodes.into_iter().flatten().map(String::as_str).find(|node| !node.is_empty())
    }

    /// As the subject of a sentence.
    pub fn title(&self) -> String {
        let id = if self.listed.id.is_empty() { &self.name } else { &self.listed.id };
        let node = self.node().map(|node| format!(" on {node}")).unwrap_or_default();
        format!("Slurm job {id}{node}")
    }

    pub fn log(&self) -> PathBuf {
        self.batch.folder().join("log")
    }

    pub fn log_tail(&self) -> String {
        log_tail(&self.log(), 4000)
    }

    /// Leaves the folder for a person to read, and for no later run to adopt.
    pub fn close(self) {
        if self.lock.is_some() {
            self.batch.close();
        }
    }

    /// Removes the folder. What a dying job or NFS keeps of it is left to `gc`.
    pub fn remove(self) {
        if let Some(lock) = self.lock {
            self.batch.close();
            drop(lock);
            let remove = || fs::remove_dir_all(self.batch.folder());
            let _ = remove().or_else(|_| remove());
        }
    }
}
