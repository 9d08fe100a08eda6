//! Writing a pipeline's output files.

use crate::cache::store::Cache;
use crate::support::atomic;
use crate::support::files::{Files, Stamp, resolve};
use crate::task::marks::mark;
use std::path::{Path, PathBuf};
use sumflow_stage::{Error, Result};

/// The path of one part's output. A part's name never leads into another folder.
pub(super) fn path_of(template: &str, part: &str) -> PathBuf {
    let part = match part {
        "." | ".." => part.replace('.', "_"),
        _ => part.replace('/', "_"),
    };
    template.replace(&mark("part"), &part).into()
}

/// Puts `bytes` at `path` in one step, unless the pipeline reads that file.
pub(super) fn write(
    folder: &Path,
    path: &Path,
    bytes: &[u8],
    files: &Files,
    cache: &Cache,
) -> Result<()> {
    let full = folder.join(path);
    let (real, stamp) = (resolve(&full), Stamp::of(&full));
    let mut inputs = files.followed.iter().filter(|(_, file)| file.used);
    if inputs.any(|(input, file)| {
        stamp.is_some() && file.state.stamp == stamp
            || input.as_os_str().as_encoded_bytes().ends_with(name_bytes(path))
                && resolve(input) == real
    }) {
        return Err(Error::BadInput(format!(
            "will not write {}, because the pipeline also reads it\n\
             help: write elsewhere; to pass a result on, wire it as an input",
            path.display()
        )));
    }
    let unwritten = |error| Error::Failed(format!("cannot write {}: {error}", path.display()));
    atomic::write(&real, bytes, &cache.scratch()).map_err(unwritten)
}

fn name_bytes(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_encoded_bytes()
}
