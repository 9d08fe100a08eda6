//! The files that a problem names.

use super::document::Item;
use crate::syntax::{Diagnostic, Source};
use std::io;
use std::path::Path;

/// The reader's view of the world.
pub trait Files {
    /// The contents of a file.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;
    /// Tells the user something that is no error.
    fn warn(&mut self, message: &str);
}

/// The name and the bytes of the file that the user names.
pub(crate) fn read(path: &Path, files: &mut dyn Files) -> Result<(String, Vec<u8>), Diagnostic> {
    let name = path.display().to_string();
    let bytes = files
        .read(path)
        .map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
    Ok((name, bytes))
}

/// Reads paths relative to the problem file.
pub(crate) struct Folder<'f> {
    pub path: &'f Path,
    pub files: &'f mut dyn Files,
}

impl Folder<'_> {
    /// The name and the bytes of the file that a key names.
    pub fn bytes(&mut self, item: &Item) -> Result<(String, Vec<u8>), Diagnostic> {
        let path = self.path.join(item.text()?);
        let name = path.display().to_string();
        match self.files.read(&path) {
            Ok(bytes) => Ok((name, bytes)),
            Err(error) => Err(item
                .error(format!("cannot read {name}: {error}"))
                .help("paths are relative to the problem file")),
        }
    }

    /// The expressions in the file that a key names.
    pub fn source(&mut self, item: &Item) -> Result<Source, Diagnostic> {
        let (name, bytes) = self.bytes(item)?;
        item.named_file(name, bytes)
    }
}
