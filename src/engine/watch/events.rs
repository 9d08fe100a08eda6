//! The kernel's file events, reduced to two hints: that a scan is worthwhile, and which files a
//! writer still holds open.

use crate::support::bell::Bell;
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

#[derive(Default)]
struct Hints {
    /// The names of the followed files. Writes to others, such as a log, prompt no scan.
    names: HashSet<OsString>,
    open: HashSet<PathBuf>,
    stirred: bool,
}

impl Hints {
    /// Says whether the event is worth a scan.
    fn hear(&mut self, Event { kind, paths, .. }: Event) -> bool {
        let followed = paths.iter().filter_map(|p| p.file_name()).any(|n| self.names.contains(n));
        match kind {
            // Only Linux tells when the writer is done.
            EventKind::Modify(ModifyKind::Data(_)) if cfg!(target_os = "linux") => {
                self.open.extend(paths);
                followed
            }
            EventKind::Access(AccessKind::Close(AccessMode::Write)) => {
                self.open.retain(|path| !paths.contains(path));
                followed
            }
            // Among them are the pipeline's own reads.
            EventKind::Access(_) => false,
            EventKind::Modify(ModifyKind::Metadata(_)) => followed,
            _ => {
                self.open.retain(|path| !paths.contains(path));
                true
            }
        }
    }
}

/// Tells a folder from a new one at the same path, which may well get the same inode.
type Identity = (u64, Option<SystemTime>);

pub(super) struct Events {
    watcher: RecommendedWatcher,
    folders: HashMap<PathBuf, Identity>,
    hints: Arc<Mutex<Hints>>,
}

fn lock(hints: &Mutex<Hints>) -> MutexGuard<'_, Hints> {
    hints.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Events {
    pub fn new(bell: Bell) -> notify::Result<Self> {
        let hints = Arc::new(Mutex::new(Hints::default()));
        let shared = Arc::clone(&hints);
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let mut hints = lock(&shared);
            if event.map_or(true, |event| hints.hear(event)) {
                hints.stirred = true;
                bell.ring();
            }
        })?;
        Ok(Self { watcher, folders: HashMap::new(), hints })
    }

    pub fn take_stirred(&self) -> bool {
        std::mem::take(&mut lock(&self.hints).stirred)
    }

    pub fn is_open(&self, real_path: &Path) -> bool {
        lock(&self.hints).open.contains(real_path)
    }

    /// Listens to these folders, or to the nearest existing one above each. Says whether any is new.
    pub fn listen(
        &mut self,
        folders: HashSet<&Path>,
        names: HashSet<OsString>,
    ) -> notify::Result<bool> {
        lock(&self.hints).names = names;
        let identify = |folder: &Path| {
            let found = folder.metadata().ok().filter(std::fs::Metadata::is_dir)?;
            Some((folder.canonicalize().ok()?, (found.ino(), found.created().ok())))
        };
        let wanted: HashMap<_, _> = folders
            .into_iter()
            .filter_map(|folder| folder.ancestors().find_map(identify))
            .collect();
        self.folders.retain(|folder, identity| {
            let keep = wanted.get(folder) == Some(identity);
            if !keep {
                // This fails for a folder that is gone, whose watch went with it.
                let _ = self.watcher.unwatch(folder);
            }
            keep
        });
        let mut added = false;
        for (folder, identity) in wanted {
            if self.folders.contains_key(&folder) {
                continue;
            }
            match self.watcher.watch(&folder, RecursiveMode::NonRecursive) {
                Ok(()) => added |= self.folders.insert(folder, identity).is_none(),
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    return Err(error);
                }
                // It is gone again, or unreadable. The next scan tries anew.
                Err(_) => {}
            }
        }
        Ok(added)
    }
}
