//! The files that commands check or write by themselves.

use std::fs;
use std::path::Path;
use sumflow_stage::Error;

/// Refuses a mistyped name before anything is written.
pub fn check_exists(problem: &str) -> Result<(), Error> {
    let unreadable = |error| Error::BadInput(format!("cannot read {problem}: {error}"));
    match fs::metadata(problem).map_err(unreadable)?.is_file() {
        true => Ok(()),
        false => Err(Error::BadInput(format!("{problem} is not a regular file"))),
    }
}

/// Writes a file, and makes its folder if need be.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, contents))
        .map_err(|error| Error::Failed(format!("cannot write {}: {error}", path.display())))
}
