//! `sumflow cache`: stats, verify and gc.

use super::history::History;
use super::store::{Cache, Entry, FORMAT, HISTORY, Lock, OBJECTS, RECORDS, trouble};
use crate::support::digest::Digest;
use std::collections::HashSet;
use std::fs::{self, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;
use sumflow_stage::{Error, Result};

/// What a cache holds.
#[derive(Debug)]
pub struct Stats {
    /// The version of its format.
    pub format: &'static str,
    /// Stored artifacts.
    pub artifacts: usize,
    /// Records of tasks.
    pub records: usize,
    /// Pipelines that have used it.
    pub pipelines: usize,
    /// The size of all these.
    pub bytes: u64,
}

/// What `verify` or `gc` did.
#[derive(Debug, Default)]
pub struct Swept {
    /// Entries that stay.
    pub kept: usize,
    /// Entries that were removed.
    pub removed: Vec<PathBuf>,
    /// Their size.
    pub bytes: u64,
}

struct Stored {
    digest: Digest,
    path: PathBuf,
    bytes: u64,
    age: Duration,
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

impl Cache {
    fn stored(&self, kind: &str) -> Vec<Stored> {
        let paths = children(&self.folder(kind)).flat_map(|shard| children(&shard));
        let describe = |path: PathBuf| {
            let file = fs::metadata(&path).ok()?;
            Some(Stored {
                digest: Digest::parse(path.file_name()?.to_str()?)?,
                bytes: file.len(),
                age: file.modified().ok()?.elapsed().unwrap_or_default(),
                path,
            })
        };
        paths.filter_map(describe).collect()
    }

    /// Whether anything has made this cache yet.
    pub fn exists(&self) -> bool {
        self.root.join(FORMAT).is_dir()
    }

    /// Counts the entries.
    pub fn stats(&self) -> Stats {
        let all = [OBJECTS, RECORDS, HISTORY].map(|kind| self.stored(kind));
        Stats {
            format: FORMAT,
            artifacts: all[0].len(),
            records: all[1].len(),
            pipelines: all[2].len(),
            bytes: all.iter().flatten().map(|entry| entry.bytes).sum(),
        }
    }

    fn sweep(
        &self,
        kind: &str,
        swept: &mut Swept,
        mut keep: impl FnMut(&Stored) -> bool,
    ) -> Result<()> {
        for entry in self.stored(kind) {
            if keep(&entry) {
                swept.kept += 1;
                continue;
            }
            match fs::remove_file(&entry.path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(trouble(&self.root, &error));
                }
                _ => swept.bytes += entry.bytes,
            }
            swept.removed.push(entry.path);
        }
        Ok(())
    }

    /// Checks every entry against its hash, and removes the damaged ones.
    pub fn verify(&self) -> Result<Swept> {
        let _lock = self.lock()?;
        let mut swept = Swept::default();
        self.sweep(OBJECTS, &mut swept, |e| self.intact(e.digest).is_ok())?;
        self.sweep(RECORDS, &mut swept, |e| self.load::<Entry>(RECORDS, e.digest).is_some())?;
        self.sweep(HISTORY, &mut swept, |e| self.load::<History>(HISTORY, e.digest).is_some())?;
        Ok(swept)
    }

    fn lock_alone(&self, on_wait: impl FnOnce()) -> Result<Lock> {
        let file = self.lock_file()?;
        let locked = match file.try_lock() {
            Ok(()) => Ok(()),
            Err(TryLockError::Error(error)) => Err(error),
            Err(TryLockError::WouldBlock) => {
                on_wait();
                file.lock()
            }
        };
        locked.map_err(|error| Error::Failed(format!("cannot lock the cache: {error}")))?;
        Ok(Lock(file))
    }

    /// Removes what the latest run of no existing pipeline uses, unless it is younger than
    /// `grace`. If runs are using the cache, it calls `on_wait` and waits for them.
    pub fn collect_garbage(&self, grace: Duration, on_wait: impl FnOnce()) -> Result<Swept> {
        let _lock = self.lock_alone(on_wait)?;
        let mut swept = Swept::default();
        let (mut keys, mut objects) = (HashSet::new(), HashSet::new());
        self.sweep(HISTORY, &mut swept, |entry| {
            let history = self.load::<History>(HISTORY, entry.digest);
            let Some(history) = history.filter(|history| !self.is_abandoned(history)) else {
                return false;
            };
            keys.extend(history.traces.values().flat_map(|trace| trace.keys()));
            objects.extend(Self::libraries(&history));
            true
        })?;
        self.sweep(RECORDS, &mut swept, |entry| {
            let keep = keys.contains(&entry.digest) || entry.age < grace;
            if keep && let Some(Entry::Done(record)) = self.load(RECORDS, entry.digest) {
                objects.extend(record.output.iter().map(|part| part.value));
            }
            keep
        })?;
        self.sweep(OBJECTS, &mut swept, |entry| {
            objects.contains(&entry.digest) || entry.age < grace
        })?;
        // With no run alive, whatever is here was left by one that was killed.
        match fs::remove_dir_all(self.scratch()) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(trouble(&self.root, &error))
            }
            _ => Ok(swept),
        }
    }
}
