//! Objects and records: storing them, and finding them again.

use crate::support::atomic;
use crate::support::digest::{Digest, encode, path_bytes};
use crate::support::files::{Files, Read, hash_file};
use crate::task::report::Record;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::{fs, io};
use sumflow_stage::{Error, Result};

/// The folder of this format. Another format gets another folder, so releases can share a cache.
pub(super) const FORMAT: &str = "v1";
pub(super) const OBJECTS: &str = "objects";
pub(super) const RECORDS: &str = "records";
pub(super) const HISTORY: &str = "history";

/// The tag's first line is the one that the Cache Directory Tagging Specification fixes.
const MARKS: [(&str, &str); 2] = [
    (".gitignore", "*\n"),
    (
        "CACHEDIR.TAG",
        "Signature: 8a477f597d28d172789f06886806bc55\n# This is a cache of sumflow.\n",
    ),
];

#[derive(Serialize, Deserialize)]
pub(super) enum Entry {
    Done(Record),
    /// The task reads these files. Its record is under [`key_with_reads`].
    Reads(Vec<ReadPath>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct ReadPath(#[serde(with = "path_bytes")] PathBuf);

pub(super) fn key_with_reads(key: Digest, reads: &[Read]) -> Digest {
    let contents = reads.iter().map(|read| {
        let path = read.path.as_os_str().as_encoded_bytes();
        (path, read.state.digest)
    });
    Digest::of_value(&(key, contents.collect::<Vec<_>>()))
}

/// A cache folder.
#[derive(Clone, Debug)]
pub struct Cache {
    pub(super) root: PathBuf,
}

/// Keeps `gc` away. The kernel lifts it when the process ends, however that happens.
pub(crate) struct Lock(#[expect(dead_code, reason = "held for its lock")] pub(super) fs::File);

impl Cache {
    /// The cache at `root`. Nothing is made until something is stored.
    pub fn new(root: &Path) -> Result<Self> {
        let root = std::path::absolute(root).map_err(|error| trouble(root, &error))?;
        Ok(Self { root })
    }

    /// A folder for a cache that is removed when this is dropped.
    pub fn temporary_folder() -> Result<impl AsRef<Path>> {
        let folder = tempfile::Builder::new().prefix("sumflow-").tempdir();
        folder.map_err(|error| trouble(&std::env::temp_dir(), &error))
    }

    /// Its folder, as an absolute path.
    pub fn root(&self) -> &Path {
        &self.root
    }

    pub(super) fn folder(&self, kind: &str) -> PathBuf {
        self.root.join(FORMAT).join(kind)
    }

    /// Where files are made before they are renamed into place.
    pub(crate) fn scratch(&self) -> PathBuf {
        self.folder("tmp")
    }

    fn path(&self, kind: &str, digest: Digest) -> PathBuf {
        let hex = digest.to_string();
        self.root.join(format!("{FORMAT}/{kind}/{}/{hex}", &hex[..1]))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        if atomic::holds(path, bytes) {
            return Ok(());
        }
        atomic::write(path, bytes, &self.scratch()).map_err(|error| trouble(&self.root, &error))
    }

    pub(super) fn lock_file(&self) -> Result<fs::File> {
        let mut options = fs::File::options();
        options.read(true).append(true).create(true);
        atomic::within(&self.root.join(FORMAT), || options.open(self.folder("lock")))
            .map_err(|error| trouble(&self.root, &error))
    }

    /// Makes the cache if need be, and waits for a running `gc`.
    pub(crate) fn lock(&self) -> Result<Lock> {
        let file = self.lock_file()?;
        self.mark();
        // Some cluster file systems have no locks. Runs are safe without; `gc` refuses there.
        let _ = file.lock_shared();
        Ok(Lock(file))
    }

    /// Tells git and backup programs to pass the cache by. In a folder that holds other things too,
    /// only this format's part is marked. A cache works without the marks.
    fn mark(&self) {
        let is_own = |name: &str| name == FORMAT || MARKS.iter().any(|mark| mark.0 == name);
        let mut entries = fs::read_dir(&self.root).into_iter().flatten().flatten();
        let is_shared = entries.any(|entry| !entry.file_name().to_str().is_some_and(is_own));
        let folder = if is_shared { self.root.join(FORMAT) } else { self.root.clone() };
        for (name, text) in MARKS.iter().filter(|(name, _)| !folder.join(name).exists()) {
            let _ = self.write(&folder.join(name), text.as_bytes());
        }
    }

    /// Stores bytes under their hash.
    pub(crate) fn put(&self, bytes: &[u8]) -> Result<Digest> {
        let digest = Digest::of(bytes);
        self.write(&self.path(OBJECTS, digest), bytes)?;
        Ok(digest)
    }

    /// The bytes with this hash.
    pub(crate) fn get(&self, digest: Digest) -> Result<Vec<u8>> {
        let bytes = fs::read(self.path(OBJECTS, digest)).ok();
        bytes.filter(|bytes| Digest::of(bytes) == digest).ok_or_else(|| lost(digest))
    }

    /// The file that holds the bytes with this hash, if it is intact.
    pub(crate) fn intact(&self, digest: Digest) -> Result<PathBuf> {
        let path = self.path(OBJECTS, digest);
        match hash_file(&path) {
            Ok(found) if found == digest => Ok(path),
            _ => Err(lost(digest)),
        }
    }

    /// Whether an object that another machine stored shows here yet. NFS may deny a new file
    /// until the folders above it are listed.
    pub(crate) fn has_arrived(&self, digest: Digest) -> bool {
        let path = self.path(OBJECTS, digest);
        let list = |folder| drop(fs::read_dir(folder).map(|mut names| names.next()));
        path.exists() || {
            path.ancestors().skip(1).take(3).for_each(list);
            path.exists()
        }
    }

    /// Whether all of a record's output is present and intact.
    pub fn holds(&self, record: &Record) -> bool {
        let mut parts = record.output.iter();
        parts.all(|part| self.intact(part.value).is_ok())
    }

    /// Writes a value behind a checksum that also covers its name.
    pub(super) fn save(&self, kind: &str, name: Digest, value: &impl Serialize) -> Result<()> {
        let body = encode(value);
        let checksum = blake3::keyed_hash(&name.0, &body);
        self.write(&self.path(kind, name), &[checksum.as_bytes(), &body[..]].concat())
    }

    pub(super) fn load<T: DeserializeOwned>(&self, kind: &str, name: Digest) -> Option<T> {
        let bytes = fs::read(self.path(kind, name)).ok()?;
        let (checksum, body) = bytes.split_first_chunk::<32>()?;
        (blake3::keyed_hash(&name.0, body) == *checksum).then(|| postcard::from_bytes(body).ok())?
    }

    /// Files the output of the task with this key, which read these files.
    pub(crate) fn remember(&self, key: Digest, reads: &[Read], record: &Record) -> Result<()> {
        let done = Entry::Done(record.clone());
        if reads.is_empty() {
            return self.save(RECORDS, key, &done);
        }
        self.save(RECORDS, key_with_reads(key, reads), &done)?;
        let paths = reads.iter().map(|read| ReadPath(read.path.clone()));
        self.save(RECORDS, key, &Entry::Reads(paths.collect()))
    }

    /// The output of the task with this key, if it is there, intact, and was made from the
    /// files as they are now.
    pub(crate) fn recall(
        &self,
        key: Digest,
        folder: &Path,
        files: &mut Files,
    ) -> Option<(Record, Vec<Read>)> {
        let mut entry = self.load(RECORDS, key)?;
        let mut reads = Vec::new();
        if let Entry::Reads(paths) = entry {
            reads.extend(
                paths
                    .into_iter()
                    .map(|ReadPath(path)| Read { state: files.state(&folder.join(&path)), path }),
            );
            entry = self.load(RECORDS, key_with_reads(key, &reads))?;
        }
        match entry {
            Entry::Done(record) if self.holds(&record) => Some((record, reads)),
            _ => None,
        }
    }
}

fn lost(digest: Digest) -> Error {
    Error::Failed(format!(
        "the cache entry {digest} was damaged or removed during the run; the next run recomputes it"
    ))
}

pub(crate) fn trouble(root: &Path, error: &io::Error) -> Error {
    let advice = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            "the disk is full: free some space or run `sumflow cache gc`, then run again"
        }
        _ => "`--cache` or SUMFLOW_CACHE moves the cache",
    };
    let root = root.display();
    Error::Failed(format!("cannot write to the cache {root}: {error}\nhelp: {advice}"))
}
