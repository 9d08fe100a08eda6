//! Running tasks from a file, for executors that reach their workers only through a file system.

use crate::digest::encode;
use crate::{Bell, Cache, Digest, Pool, Report, Task, atomic, cache};
use serde::{Serialize, de::DeserializeOwned};
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use sumflow_stage::{Error, Result};

/// Opens each file of a batch. Raise it with any change to [`Task`] or [`Report`].
const HEADER: &[u8] = b"sumflow batch 1\n";

/// A folder that holds a list of tasks, and a report for each one that has ended.
pub struct Batch {
    folder: PathBuf,
}

impl Batch {
    /// The batch in `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        Self { folder }
    }

    /// Writes the list of tasks.
    pub fn write(&self, tasks: &[Task]) -> Result<()> {
        self.save("tasks", &tasks)
    }

    /// The list of tasks.
    pub fn tasks(&self) -> Result<Vec<Task>> {
        let folder = self.folder.display();
        let unreadable = || Error::Failed(format!("{folder} holds no batch of this release"));
        load(&self.folder.join("tasks")).ok_or_else(unreadable)
    }

    /// The report of the task with this key, once it has ended.
    pub fn report(&self, key: Digest) -> Option<Report> {
        load(&self.folder.join(key.to_string()))
    }

    /// Runs the tasks that have no report yet on local workers, under their limits.
    pub fn run(&self, cache: &Cache, jobs: NonZeroUsize, bell: &Bell) -> Result<()> {
        let _lock = cache.lock()?;
        let mut tasks = self.tasks()?;
        tasks.retain(|task| self.report(task.key()).is_none());
        let mut saved = Ok(());
        Pool::new(cache.clone(), jobs).run_all(tasks, bell, |key, report| {
            if let Err(error) = self.save(&key.to_string(), &report) {
                saved = Err(error);
            }
        });
        saved
    }

    fn save(&self, name: &str, value: &impl Serialize) -> Result<()> {
        let bytes = [HEADER, &encode(value)].concat();
        atomic::write(&self.folder.join(name), &bytes, &self.folder)
            .map_err(|error| cache::trouble(&self.folder, &error))
    }
}

fn load<T: DeserializeOwned>(path: &Path) -> Option<T> {
    postcard::from_bytes(fs::read(path).ok()?.strip_prefix(HEADER)?).ok()
}
