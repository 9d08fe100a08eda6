//! The three ways in which a stage can give no output.

use serde::{Deserialize, Serialize};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, Once, PoisonError};

/// Why a stage gave no output. Errors are never cached.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Error {
    /// The user's input is malformed. The message is complete, with file, line and caret.
    #[error("{0}")]
    BadInput(String),
    /// The stage stopped at one of its limits, or lacks a method for this input.
    #[error("{0}")]
    Undecided(String),
    /// The stage or the machine failed.
    #[error("{0}")]
    Failed(String),
}

/// What a stage returns.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An [`Error::BadInput`]; made for `map_err`.
    pub fn bad_input(message: impl ToString) -> Self {
        Self::BadInput(message.to_string())
    }

    /// An [`Error::Undecided`]; made for `map_err`.
    pub fn undecided(message: impl ToString) -> Self {
        Self::Undecided(message.to_string())
    }

    /// An [`Error::Failed`]; made for `map_err`.
    pub fn failed(message: impl ToString) -> Self {
        Self::Failed(message.to_string())
    }

    /// The exit code of a run that ends in this error.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Failed(_) => 1,
            Self::BadInput(_) => 2,
            Self::Undecided(_) => 5,
        }
    }
}

/// Runs `work`, and turns a panic into [`Error::Failed`] with its message and place.
/// From the first call on, the process prints panics only if `RUST_BACKTRACE` is set.
#[doc(hidden)]
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    static PLACE: Mutex<String> = Mutex::new(String::new());
    let place = || PLACE.lock().unwrap_or_else(PoisonError::into_inner);
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if let Some(location) = info.location() {
                *place() = format!(" at {location}");
            }
            if std::env::var_os("RUST_BACKTRACE").is_some() {
                print(info);
            }
        }));
    });
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied());
        let message = message.unwrap_or("no message");
        Err(Error::Failed(format!("panicked{}: {message}", place())))
    })
}
