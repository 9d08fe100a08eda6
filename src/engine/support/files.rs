//! The user's files: what they held when a task read them.

use super::digest::{Digest, path_bytes};
use super::search::Glob;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// What a file's metadata says. It only prompts a new look: identity is the hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    inode: u64,
    size: u64,
    modified: (i64, i64),
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Self {
            inode: file.ino(),
            size: file.size(),
            modified: (file.mtime(), file.mtime_nsec()),
            changed: (file.ctime(), file.ctime_nsec()),
        })
    }
}

/// A file at one moment. The stamp is taken first, so a write during the reading shows in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct State {
    pub stamp: Option<Stamp>,
    /// `None` if the file is missing or unreadable.
    pub digest: Option<Digest>,
}

impl State {
    /// Hashes a file without holding it in memory.
    pub fn of(path: &Path) -> Self {
        let stamp = Stamp::of(path);
        let digest = stamp.and_then(|_| hash_file(path).ok());
        Self { stamp, digest }
    }

    /// Reads a file once, so that the hash is that of the bytes in hand.
    pub fn read(path: &Path) -> (Self, io::Result<Vec<u8>>) {
        let stamp = Stamp::of(path);
        let bytes = match stamp {
            // A pipe or a device gives other bytes each time, or blocks.
            None if path.exists() => Err(io::Error::other("it is not a regular file")),
            _ => fs::read(path),
        };
        let digest = bytes.as_deref().ok().map(Digest::of);
        (Self { stamp, digest }, bytes)
    }
}

pub(crate) fn hash_file(path: &Path) -> io::Result<Digest> {
    let mut hasher = blake3::Hasher::new();
    let mut file = io::BufReader::with_capacity(1 << 16, fs::File::open(path)?);
    io::copy(&mut file, &mut hasher)?;
    Ok(hasher.finalize().into())
}

/// One file that a task read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Read {
    /// As the stage named it: absolute, or from the pipeline's folder.
    #[serde(with = "path_bytes")]
    pub(crate) path: PathBuf,
    pub(crate) state: State,
}

/// A file that the pipeline depends on.
pub(crate) struct Followed {
    pub state: State,
    /// Two readers saw different contents, so one of them is out of date.
    pub disputed: bool,
    /// Whether the present pass has asked for it.
    pub used: bool,
}

/// The view of the files that passes work from. Each file is hashed once. Under `watch` the view
/// outlives a pass, and a file that is still being written keeps its old state until it settles.
#[derive(Default)]
pub(crate) struct Files {
    pub followed: HashMap<PathBuf, Followed>,
    globs: Vec<Glob>,
    /// Whether the watcher should look: a file is newly followed, or disputed.
    pub news: bool,
}

impl Files {
    /// The state of the file at an absolute path.
    pub fn state(&mut self, path: &Path) -> State {
        let known = self.followed.get(path).map(|file| file.state);
        let state = known.unwrap_or_else(|| State::of(path));
        self.note(path, state);
        state
    }

    /// Records that someone saw the file in this state.
    pub fn note(&mut self, path: &Path, state: State) {
        let Some(file) = self.followed.get_mut(path) else {
            return self.accept(path, state);
        };
        file.used = true;
        file.disputed |= file.state.digest != state.digest;
        self.news |= file.disputed;
    }

    /// Takes this state as the file's own from now on.
    pub fn accept(&mut self, path: &Path, state: State) {
        self.followed.insert(path.into(), Followed { state, disputed: false, used: true });
        self.news = true;
    }

    /// Follows the files that have come to match a glob, as missing until they settle. Gives the
    /// folders where more could appear.
    pub fn follow_new_matches(&mut self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for found in self.globs.iter().map(Glob::search).collect::<Vec<_>>() {
            folders.extend(found.folders);
            for path in found.files {
                if !self.followed.contains_key(&path) {
                    self.accept(&path, State::default());
                }
            }
        }
        folders
    }

    pub fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let (state, bytes) = State::read(path);
        self.note(path, state);
        bytes
    }

    /// The matches of `glob`, less new ones that are still being written.
    pub fn glob(&mut self, glob: Glob) -> Vec<PathBuf> {
        let mut matches = Vec::from_iter(glob.search().files);
        matches.retain(|path| self.state(path).stamp.is_some());
        self.globs.push(glob);
        matches
    }

    pub fn begin_pass(&mut self) {
        self.globs.clear();
        self.news = true;
        self.followed.values_mut().for_each(|f| f.used = false);
    }

    /// Forgets the files that the finished pass did not ask for.
    pub fn end_pass(&mut self) {
        self.followed.retain(|_, file| file.used);
    }
}

/// One spelling for a file that need not exist yet: links and `..` are resolved as far as it does.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => resolve(parent).join(name),
        _ => path.into(),
    })
}
