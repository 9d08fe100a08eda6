//! How a task ended.

use super::definition::Code;
use crate::support::digest::Digest;
use crate::support::files::Read;
use crate::support::process::describe_exit;
use rustix::process::Signal;
use serde::{Deserialize, Serialize};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;
use sumflow_stage::{Error, Part};

/// What a finished task left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub(crate) output: Vec<Part<Digest>>,
    pub(crate) warnings: Vec<String>,
}

/// Why a task gave no output.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Failure {
    /// The stage said so, or panicked.
    Stage(Error),
    /// It was stopped at this time limit.
    OutOfTime(Duration),
    /// It was stopped at this memory limit, in bytes.
    OutOfMemory(u64),
    /// Its process ended, in the way described.
    Crashed(String),
}

impl Failure {
    /// Whether this signal ended the worker, or the program of a command.
    pub(crate) fn is_by(&self, signal: Signal) -> bool {
        let (Self::Crashed(how) | Self::Stage(Error::Failed(how))) = self else {
            return false;
        };
        how.contains(&describe_exit(ExitStatus::from_raw(signal.as_raw())))
    }

    pub(crate) fn into_error(self, code: &Code) -> Error {
        match self {
            Self::Stage(error) => error,
            Self::OutOfTime(limit) => code.at_limit(format!(
                "stopped at its time limit of {}",
                humantime::format_duration(limit)
            )),
            Self::OutOfMemory(limit) => code
                .at_limit(format!("stopped at its memory limit of {}", bytesize::ByteSize(limit))),
            Self::Crashed(how) if code.library().is_some() => {
                Error::Failed(format!("the plugin {how}"))
            }
            Self::Crashed(how) => Error::Failed(format!("the worker {how}")),
        }
    }
}

/// How a task ended. On success its output is in the cache.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    /// The hashes of the output, or why there is none.
    pub outcome: Result<Record, Failure>,
    /// The files that it read.
    pub(crate) reads: Vec<Read>,
    /// Files that the task itself changed, and that must not start it again.
    pub(crate) rewritten: Vec<Read>,
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        Self { outcome: Err(failure), reads: Vec::new(), rewritten: Vec::new() }
    }
}
