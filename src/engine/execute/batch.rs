//! Running tasks from a folder, for executors that reach their workers only through a file system.
//!
//! The folder holds the list `tasks`, and for the task at each place a file for each [`Mark`].

use super::interface::{Executor, Update};
use super::pool::Pool;
use crate::cache::store::{self, Cache};
use crate::support::atomic;
use crate::support::bell::Bell;
use crate::support::digest::encode;
use crate::support::files::Read;
use crate::task::definition::Task;
use crate::task::report::Report;
use rustix::process::Signal;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use sumflow_stage::{Error, Result};

/// The hidden subcommand that must call [`Batch::run`]. Its arguments are the cache's
/// folder, the batch's folder and the latency in seconds.
pub const BATCH_COMMAND: &str = "batch";

/// Opens each file of a batch. Raise it with any change to [`Task`] or [`Report`].
const HEADER: &[u8] = b"sumflow batch 1\n";
const TASKS: &str = "tasks";
/// How often a running batch looks at its folder.
const LOOK: Duration = Duration::from_secs(1);

/// What can be noted about a task.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// With the files that it has read so far.
    Started,
    /// With its report and its running time.
    Ended,
    /// Nobody needs it any more.
    Withdrawn,
}

impl Mark {
    fn file(self, place: usize) -> String {
        match self {
            Self::Started => format!("{place}.started"),
            Self::Ended => format!("{place}.ended"),
            Self::Withdrawn => format!("{place}.withdrawn"),
        }
    }
}

/// The names in a batch's folder. Listing it also makes NFS show the new files.
pub(crate) struct Listing(HashSet<OsString>);

impl Listing {
    pub fn has(&self, place: usize, mark: Mark) -> bool {
        self.0.contains(&OsString::from(mark.file(place)))
    }
}

/// A folder that holds a list of tasks, and a report for each one that has ended.
pub struct Batch {
    folder: PathBuf,
}

impl Batch {
    /// The batch in `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn write(&self, tasks: &[&Task]) -> Result<()> {
        self.save(TASKS, &tasks)
    }

    pub(crate) fn tasks(&self) -> Option<Vec<Task>> {
        self.load(TASKS)
    }

    /// Removes the list, so that nothing takes the batch up again.
    pub(crate) fn close(&self) {
        let _ = fs::remove_file(self.folder.join(TASKS));
    }

    pub(crate) fn list(&self) -> Listing {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        Listing(entries.map(|entry| entry.file_name()).collect())
    }

    pub(crate) fn reads(&self, place: usize) -> Vec<Read> {
        self.load(&Mark::Started.file(place)).unwrap_or_default()
    }

    pub(crate) fn report(&self, place: usize) -> Option<(Report, Duration)> {
        self.load(&Mark::Ended.file(place))
    }

    pub(crate) fn withdraw(&self, place: usize) {
        // If this fails, the task merely runs in vain.
        let _ = self.save(&Mark::Withdrawn.file(place), &());
    }

    /// Runs the tasks in order, each on a worker and under its limits. Inputs that another machine
    /// wrote may take as long as `latency` to appear.
    pub fn run(&self, cache: &Cache, latency: Duration, bell: &Bell) -> Result<()> {
        let _lock = cache.lock()?;
        let unreadable = || Error::Failed(format!("{} holds no batch", self.folder.display()));
        let mut pool = Pool::one_by_one(cache.clone());
        let deadline = Instant::now() + latency;
        let mut listing = (self.list(), Instant::now());
        for (place, task) in self.tasks().ok_or_else(unreadable)?.into_iter().enumerate() {
            let mut wanted = || {
                if listing.1.elapsed() >= LOOK {
                    listing = (self.list(), Instant::now());
                }
                !bell.is_stopped() && !listing.0.has(place, Mark::Withdrawn)
            };
            while Instant::now() < deadline && wanted() && !has_inputs(&task, cache) {
                let _ = bell.rings().recv_timeout(LOOK);
            }
            if wanted() {
                self.perform(place, task, &mut pool, bell, wanted)?;
            }
        }
        Ok(())
    }

    fn perform(
        &self,
        place: usize,
        task: Task,
        pool: &mut Pool,
        bell: &Bell,
        mut wanted: impl FnMut() -> bool,
    ) -> Result<()> {
        let (key, began, mut reads) = (task.key(), Instant::now(), Vec::new());
        self.save(&Mark::Started.file(place), &reads)?;
        pool.submit(vec![task]);
        let mut unsaved = false;
        while wanted() {
            let updates = pool.wait(bell, Some(Instant::now() + LOOK));
            let is_calm = updates.iter().all(|update| matches!(update.1, Update::Progress(_)));
            if is_calm && std::mem::take(&mut unsaved) {
                self.save(&Mark::Started.file(place), &reads)?;
            }
            for (_, update) in updates {
                match update {
                    Update::Read(read) => {
                        reads.push(read);
                        unsaved = true;
                    }
                    Update::Finished(report) => {
                        // Slurm signals a job's processes one by one. This one may be next.
                        if report.outcome.as_ref().is_err_and(|f| f.is_by(Signal::TERM)) {
                            let _ = bell.rings().recv_timeout(2 * LOOK);
                        }
                        return self.save(&Mark::Ended.file(place), &(report, began.elapsed()));
                    }
                    _ => {}
                }
            }
        }
        pool.cancel(key);
        Ok(())
    }

    fn save(&self, name: &str, value: &impl Serialize) -> Result<()> {
        // Writing would make the folder again.
        if !self.folder.is_dir() {
            return Err(Error::Failed(format!("{} was removed", self.folder.display())));
        }
        let bytes = [HEADER, &encode(value)].concat();
        atomic::write(&self.folder.join(name), &bytes, &self.folder)
            .map_err(|error| store::trouble(&self.folder, &error))
    }

    fn load<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        postcard::from_bytes(fs::read(self.folder.join(name)).ok()?.strip_prefix(HEADER)?).ok()
    }
}

fn has_inputs(task: &Task, cache: &Cache) -> bool {
    let parts = task.inputs.iter().flat_map(|input| &input.parts);
    parts.map(|part| part.value).chain(task.code.library()).all(|digest| cache.has_arrived(digest))
}
