//! Writing a file so that a reader, or a crash, finds all of it or none.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Whether the file at `path` holds exactly `bytes`.
pub(crate) fn holds(path: &Path, bytes: &[u8]) -> bool {
    let alike = |file: fs::Metadata| file.is_file() && file.len() == bytes.len() as u64;
    fs::metadata(path).is_ok_and(alike) && fs::read(path).is_ok_and(|found| found == bytes)
}

/// Writes `bytes` in `scratch` and renames them to `path`, making folders as needed.
///
/// Nothing is synced to disk: every reader checks the contents, so a power cut costs only a rerun.
pub(crate) fn write(path: &Path, bytes: &[u8], scratch: &Path) -> io::Result<()> {
    // A rename would replace a device such as /dev/null.
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    match replace(path, folder, bytes, scratch) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
            replace(path, folder, bytes, folder)
        }
        result => result,
    }
}

fn replace(path: &Path, folder: &Path, bytes: &[u8], scratch: &Path) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    // The umask decides, as for any other file: a group may share the cache.
    builder.permissions(Permissions::from_mode(0o666));
    let mut file = within(scratch, || builder.tempfile_in(scratch))?;
    file.as_file_mut().write_all(bytes)?;
    let mut temporary = file.into_temp_path();
    within(folder, || fs::rename(&temporary, path))?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Does `action`, and once more after making `folder` if that was missing.
pub(crate) fn within<T>(folder: &Path, action: impl Fn() -> io::Result<T>) -> io::Result<T> {
    match action() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            fs::create_dir_all(folder)?;
            action()
        }
        result => result,
    }
}
