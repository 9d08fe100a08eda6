//! A stage's only view of the world outside its inputs.

use std::io;
use std::path::Path;

/// What runs a stage: a worker, the far side of the plugin boundary, or a test.
pub trait Host {
    /// Reads a file, and records that the task depends on it.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;
    /// Records a warning.
    fn warn(&mut self, message: &str);
}

/// Lets a stage read files and warn.
pub struct Context<'a>(&'a mut dyn Host);

impl<'a> Context<'a> {
    /// A context served by `host`.
    pub fn new(host: &'a mut dyn Host) -> Self {
        Self(host)
    }

    /// Reads a file. The task is rerun when the file changes, appears or disappears.
    ///
    /// A relative path starts at the pipeline's folder. For a path named inside another file,
    /// join it to that file's parent.
    pub fn read(&mut self, path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
        self.0.read(path.as_ref())
    }

    /// Like [`Self::read`], for UTF-8 text.
    pub fn read_to_string(&mut self, path: impl AsRef<Path>) -> io::Result<String> {
        String::from_utf8(self.read(path)?)
            .map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error.utf8_error()))
    }

    /// Tells the user something. The warning is repeated whenever the cached output is used.
    pub fn warn(&mut self, message: impl AsRef<str>) {
        self.0.warn(message.as_ref());
    }
}
