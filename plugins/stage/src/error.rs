//! The three ways in which a stage can give no output.

use serde::{Deserialize, Serialize};

/// Why a stage gave no output. Errors are never cached.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Error {
    /// The user's input is malformed. The message is complete, with file, line and caret.
    #[error("{0}")]
    BadInput(String),
    /// A limit was reached, or the case is beyond the implementation.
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
