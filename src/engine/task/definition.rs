//! A task: everything that a worker needs for one run of one stage.

use super::resources::Resources;
use crate::support::digest::{Digest, path_bytes};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::PathBuf;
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
    /// At a limit the mathematics is undecided, whereas foreign code has failed.
    pub fn at_limit(&self, message: String) -> Error {
        match self {
            Self::BuiltIn { .. } => Error::Undecided(message),
            _ => Error::Failed(message),
        }
    }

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
    /// Of its stage, among those of the pipeline.
    #[serde(skip)]
    pub(crate) position: usize,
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
