//! Finding the files that match a glob. The walk is our own, since the watcher needs the folders
//! too, and the `glob` crate's panics on a name that is not UTF-8.

use glob::{MatchOptions, Pattern, PatternError};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Hidden files, such as editors leave, and hidden folders, such as the cache, match no wildcard.
const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

/// A pattern of paths.
pub(crate) struct Glob {
    /// The deepest folder that holds every match.
    pub root: PathBuf,
    /// One for each level below the root.
    levels: Vec<Pattern>,
    excluded: Vec<Pattern>,
}

#[derive(Default)]
pub(crate) struct Found {
    pub files: BTreeSet<PathBuf>,
    /// Where a new entry could bring a new match.
    pub folders: BTreeSet<PathBuf>,
}

impl Glob {
    /// `pattern` from `folder`, less the paths that match one of `excluded`.
    pub fn new(folder: &Path, pattern: &str, excluded: Vec<Pattern>) -> Result<Self, PatternError> {
        let levels: Vec<_> = Path::new(pattern).iter().map(|l| l.to_string_lossy()).collect();
        let folders = levels.iter().take(levels.len().saturating_sub(1));
        let fixed = folders.take_while(|level| !level.contains(['*', '?', '['])).count();
        let root = folder.join(levels[..fixed].iter().map(|level| &**level).collect::<PathBuf>());
        let mut levels: Vec<_> = levels[fixed..].iter().map(|level| &**level).collect();
        if levels.last() == Some(&"**") {
            levels.push("*");
        }
        let levels = levels.into_iter().map(Pattern::new).collect::<Result<_, _>>()?;
        Ok(Self { root: root.components().collect(), levels, excluded })
    }

    pub fn search(&self) -> Found {
        let mut found = Found::default();
        self.descend(&self.root, &self.levels, &mut found);
        found
    }

    fn descend(&self, path: &Path, levels: &[Pattern], found: &mut Found) {
        let Some((level, deeper)) = levels.split_first() else {
            if path.is_file() && !self.excluded.iter().any(|own| own.matches_path(path)) {
                found.files.insert(path.into());
            }
            return;
        };
        let entries = path.read_dir();
        if entries.is_ok() || path == self.root {
            found.folders.insert(path.into());
        }
        let any_depth = level.as_str() == "**";
        if any_depth {
            self.descend(path, deeper, found);
        }
        for entry in entries.into_iter().flatten().flatten() {
            if !entry.file_name().to_str().is_some_and(|name| level.matches_with(name, OPTIONS)) {
                continue;
            }
            if !any_depth {
                self.descend(&entry.path(), deeper, found);
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                // Not through links, which may form a loop.
                self.descend(&entry.path(), levels, found);
            }
        }
    }
}
