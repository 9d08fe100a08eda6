//! What can be learnt of another process: its last words, and how it ended.

use rustix::process::Signal;
use std::fs;
use std::io::{Read, Seek, SeekFrom};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::ExitStatus;

/// The last `bytes` of a log; nothing if it cannot be read.
pub(crate) fn log_tail(log: &Path, bytes: i64) -> String {
    let mut tail = Vec::new();
    if let Ok(mut log) = fs::File::open(log) {
        // A shorter log is read from its start.
        let _ = log.seek(SeekFrom::End(-bytes));
        let _ = log.read_to_end(&mut tail);
    }
    String::from_utf8_lossy(&tail).into()
}

/// How a process ended, as the rest of a sentence.
pub(crate) fn describe_exit(status: ExitStatus) -> String {
    let Some(number) = status.signal() else {
        return format!("exited with code {}", status.code().unwrap_or_default());
    };
    match Signal::from_named_raw(number) {
        Some(Signal::SEGV) => "crashed with a segmentation fault".into(),
        Some(Signal::BUS) => "crashed with a bus error".into(),
        Some(Signal::ABORT) => "aborted".into(),
        Some(Signal::ILL) => {
            "crashed on an illegal instruction; it may be built for a newer CPU than this".into()
        }
        Some(Signal::KILL) => "was killed, perhaps because the machine ran out of memory".into(),
        Some(Signal::XFSZ) => "exceeded the limit on file size (`ulimit -f`)".into(),
        _ => format!("was ended by signal {number}"),
    }
}
