//! Keeps results that nobody could read there out of a terminal.

use super::exit;
use bytesize::ByteSize;
use std::io::{self, IsTerminal};
use sumflow_stage::Result;

/// Some thousands of lines: more than most terminals remember.
const MOST_BYTES: usize = 250_000;
/// How much of a longer text is shown.
const LINES: usize = 20;
const COLUMNS: usize = 160;

/// The most bytes to print. Pipes and files have no limit.
pub fn limit() -> Option<usize> {
    io::stdout().is_terminal().then_some(MOST_BYTES)
}

/// Prints a text, or only its beginning if it is beyond the [`limit`].
pub fn print(bytes: &[u8]) -> Result<()> {
    if limit().is_none_or(|limit| bytes.len() <= limit) {
        return exit::print(bytes);
    }
    for line in String::from_utf8_lossy(bytes).lines().take(LINES) {
        let end = line.char_indices().nth(COLUMNS).map(|(end, _)| end);
        exit::print(
            end.map_or_else(|| format!("{line}\n"), |end| format!("{} ...\n", &line[..end])),
        )?;
    }
    exit::print(format!(
        "\nThis is the beginning of {}. For the whole, run the command again with `> FILE` or `| less`.\n",
        ByteSize(bytes.len() as u64).display().si()
    ))
}
