//! Marks: names in options and paths whose values are not known when a pipeline is read.

/// Stands on both sides of a name whose value comes later. No path or argument can hold it.
pub(crate) const MARK: char = '\0';

pub(crate) fn mark(name: &str) -> String {
    format!("{MARK}{name}{MARK}")
}
