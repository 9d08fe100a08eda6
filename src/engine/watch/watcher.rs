//! Scans the followed files, and waits until the changed ones have settled.

use super::events::Events;
use crate::support::bell::Bell;
use crate::support::files::{Files, Stamp, State, resolve};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A file that its writer still holds open gets at least this long to settle.
const OPEN_SETTLE: Duration = Duration::from_secs(3);
/// Some file systems keep whole seconds, so a write can hide behind an unchanged stamp. Each file
/// is hashed once more when its stamp is this old.
const STAMP_RESOLUTION: Duration = Duration::from_secs(2);
/// The least time between scans.
const SCAN_GAP: Duration = Duration::from_millis(10);

/// How `watch` waits.
#[derive(Clone, Copy, Debug)]
pub struct WatchSettings {
    /// How long a changed file must stay as it is.
    pub settle: Duration,
    /// How often all files are looked at without an event.
    pub poll: Duration,
    /// Whether to ask the kernel for events.
    pub events: bool,
}

/// A file, as the latest scan saw it.
struct Sighting {
    stamp: Option<Stamp>,
    since: Instant,
    /// The path with its links resolved.
    real: PathBuf,
    confirmed: bool,
}

pub(crate) struct Watcher {
    settings: WatchSettings,
    events: Option<Events>,
    sightings: HashMap<PathBuf, Sighting>,
    next_scan: Instant,
    /// Scans take at most a tenth of the time.
    rested: Instant,
    /// A warning that is yet to be given.
    pub trouble: Option<String>,
}

impl Watcher {
    pub fn new(settings: WatchSettings, bell: &Bell) -> Self {
        let events = settings.events.then(|| Events::new(bell.clone())).transpose();
        Self {
            settings,
            trouble: events.as_ref().err().map(without_events),
            events: events.unwrap_or_default(),
            sightings: HashMap::new(),
            next_scan: Instant::now(),
            rested: Instant::now(),
        }
    }

    /// When [`Self::check`] next has something to do.
    pub fn deadline(&self) -> Instant {
        self.next_scan
    }

    /// Scans if it is time. Moves the files that have changed and settled to their new states in
    /// `files`, and gives their paths.
    pub fn check(&mut self, files: &mut Files) -> Vec<PathBuf> {
        let start = Instant::now();
        let stirred = self.events.as_ref().is_some_and(Events::take_stirred);
        if std::mem::take(&mut files.news) || stirred {
            self.next_scan = self.next_scan.min(self.rested);
        }
        if start < self.next_scan {
            return Vec::new();
        }
        let searched = files.follow_new_matches();
        self.sight(files);
        self.rested = Instant::now() + SCAN_GAP.max(10 * start.elapsed());
        self.next_scan = self.rested.max(start + self.settings.poll);
        self.listen(&searched);
        let changed = self.settled(files);
        for path in &changed {
            // The stamp that settled, so that a write since then counts as a new change.
            let stamp = self.sightings[path].stamp;
            files.accept(path, State { stamp, ..State::of(path) });
        }
        changed
    }

    fn sight(&mut self, files: &mut Files) {
        self.sightings.retain(|path, _| files.followed.contains_key(path));
        for (path, file) in &mut files.followed {
            let stamp = Stamp::of(path);
            match self.sightings.get_mut(path).filter(|seen| seen.stamp == stamp) {
                Some(seen) if !seen.confirmed && seen.since.elapsed() > STAMP_RESOLUTION => {
                    seen.confirmed = true;
                    file.disputed |= stamp == file.state.stamp && State::of(path) != file.state;
                }
                Some(_) => {}
                None => {
                    let (since, real) = (Instant::now(), resolve(path));
                    let seen = Sighting { stamp, since, real, confirmed: false };
                    self.sightings.insert(path.clone(), seen);
                }
            }
        }
    }

    /// Listens to the folders that hold the files, since an editor replaces the file itself.
    fn listen(&mut self, searched: &[PathBuf]) {
        let Some(events) = &mut self.events else {
            return;
        };
        let paths = self.sightings.iter().flat_map(|(path, seen)| [path, &seen.real]);
        let roots = searched.iter().map(PathBuf::as_path);
        let folders: HashSet<&Path> =
            paths.clone().filter_map(|p| p.parent()).chain(roots).collect();
        let names = paths.filter_map(|path| Some(path.file_name()?.into())).collect();
        match events.listen(folders, names) {
            // What changed before the new folders were heard shows in another scan.
            Ok(true) => self.next_scan = self.rested,
            Ok(false) => {}
            Err(error) => {
                self.trouble = Some(without_events(&error));
                self.events = None;
            }
        }
    }

    fn settled(&mut self, files: &Files) -> Vec<PathBuf> {
        let settle = self.settings.settle;
        let mut moving: Vec<(Instant, &PathBuf)> = Vec::new();
        for (path, file) in &files.followed {
            let seen = &self.sightings[path];
            if file.disputed || seen.stamp != file.state.stamp {
                let open = self.events.as_ref().is_some_and(|events| events.is_open(&seen.real));
                let wait = if open { settle.max(OPEN_SETTLE) } else { settle };
                moving.push((seen.since + wait, path));
            }
        }
        moving.sort();
        let (Some(&(first, _)), Some(&(last, _))) = (moving.first(), moving.last()) else {
            return Vec::new();
        };
        // Files saved together are taken together, but one that keeps moving holds up no other.
        let due = last.min(first + settle / 2);
        let now = Instant::now();
        let taken = if due <= now { moving.partition_point(|file| file.0 <= now) } else { 0 };
        if taken < moving.len() {
            self.next_scan = self.next_scan.min(due.max(self.rested));
        }
        moving[..taken].iter().map(|file| file.1.clone()).collect()
    }
}

fn without_events(error: &notify::Error) -> String {
    format!("no file events ({error}); changes are found by polling alone")
}
