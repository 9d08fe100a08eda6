//! A task: everything that a worker needs for one run of one stage, and what it reports.

use crate::cache::Record;
use crate::digest::{Digest, path_bytes};
use crate::files::Read;
use crate::slurm::Resources;
use crate::worker::describe_exit;
use rustix::process::Signal;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::ExitStatus;
use std::sync::Arc;
use std::time::Duration;
use sumflow_stage::{Error, Part};

/// Where a task stands in its pipeline. It prints as `problem/stage[part]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Name {
    /// The problem, in a project of several.
    pub problem: Option<String>,
    /// The name of the stage's table.
    pub stage: String,
    /// The part, if the stage runs for each.
    pub part: Option<String>,
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(problem) = &self.problem {
            write!(out, "{problem}/")?;
        }
        write!(out, "{}", self.stage)?;
        self.part.iter().try_for_each(|p| write!(out, "[{p}]"))
    }
}

/// What a task may use. No part of its key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    /// Wall-clock time.
    pub time: Option<Duration>,
    /// Resident memory in bytes, child processes included.
    pub memory: Option<u64>,
}

/// The identity of the code that a task runs. Its serialization is part of the cache's format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Code {
    /// A stage of the registry, in the release with this fingerprint.
    BuiltIn {
        stage: String,
        version: u32,
        release: String,
    },
    /// The text of an artifact of a built-in type.
    Show {
        artifact: String,
        release: String,
    },
    File {
        version: u32,
    },
    Command {
        version: u32,
    },
    Plugin {
        library: Digest,
        entry: Entry,
    },
}

/// What is asked of a plugin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Entry {
    Signature,
    Run,
    Show,
}

impl Code {
    /// The plugin that a worker has to load for this code.
    pub fn library(&self) -> Option<Digest> {
        match self {
            Self::Plugin { library, .. } => Some(*library),
            _ => None,
        }
    }
}

/// The artifacts for one input of a task.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Input {
    pub name: String,
    pub parts: Vec<Part<Digest>>,
}

/// One run of one stage. Any process of the same release that sees the cache and the pipeline's
/// folder can perform it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    /// Its place in the pipeline.
    pub name: Name,
    /// What it may use.
    pub limits: Limits,
    #[serde(skip)]
    pub(crate) resources: Arc<Resources>,
    #[serde(with = "path_bytes")]
    pub(crate) folder: PathBuf,
    pub(crate) code: Code,
    /// A JSON object with sorted keys, defaults included.
    pub(crate) options: String,
    pub(crate) inputs: Vec<Input>,
}

impl Task {
    /// The hash of its code, options and inputs. The files that it reads are added by the cache.
    pub fn key(&self) -> Digest {
        Digest::of_value(&(&self.code, &self.options, &self.inputs))
    }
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

    /// At a limit the mathematics is undecided, whereas foreign code has failed.
    pub(crate) fn into_error(self, code: &Code) -> Error {
        let at_limit = match code {
            Code::BuiltIn { .. } => Error::Undecided,
            _ => Error::Failed,
        };
        match self {
            Self::Stage(error) => error,
            Self::OutOfTime(limit) => at_limit(format!(
                "stopped at its time limit of {}",
                humantime::format_duration(limit)
            )),
            Self::OutOfMemory(limit) => {
                at_limit(format!("stopped at its memory limit of {}", bytesize::ByteSize(limit)))
            }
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
