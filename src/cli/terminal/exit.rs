//! How a command prints its result and ends.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use sumflow_stage::{Error, Result};

static READER_IS_GONE: AtomicBool = AtomicBool::new(false);

/// What a command returns: its exit code, or an error to print.
pub type Exit = Result<u8>;

/// Writes to standard output. A reader that has gone away, as with `| head`, is no error.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            READER_IS_GONE.store(true, Ordering::Relaxed);
            Ok(())
        }
        result => {
            result.map_err(|e| Error::Failed(format!("cannot write to standard output: {e}")))
        }
    }
}

/// Whether [`print`] has found nobody reading.
pub fn reader_is_gone() -> bool {
    READER_IS_GONE.load(Ordering::Relaxed)
}

/// Writes a line to standard error. If that is closed, nobody is left to tell.
pub fn tell(line: impl AsRef<str>) {
    let _ = io::stderr().write_all(format!("{}\n", line.as_ref()).as_bytes());
}

/// The message of an error, with one `error:` before it.
pub fn describe(error: &Error) -> String {
    let message = error.to_string();
    let message = message.strip_prefix("error: ").unwrap_or(&message);
    match error {
        Error::Undecided(_) => format!("undecided: {}", message.trim_end()),
        _ => format!("error: {}", message.trim_end()),
    }
}

/// Prints the error, if there is one, and gives the exit code.
pub fn finish(exit: Exit) -> ExitCode {
    ExitCode::from(exit.unwrap_or_else(|error| {
        tell(describe(&error));
        error.exit_code()
    }))
}
