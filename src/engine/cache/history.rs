//! What each task of a pipeline was last made from. It explains reruns and tells `gc` what is in
//! use; it never decides whether a task runs.

use super::store::{Cache, HISTORY, key_with_reads};
use crate::support::digest::{Digest, path_bytes};
use crate::support::files::{Files, Read, resolve};
use crate::task::definition::{Code, Name, Task};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use sumflow_stage::Result;

/// The ingredients of a task's key, kept apart.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trace {
    key: Digest,
    code: Code,
    options: String,
    inputs: Vec<(String, Digest)>,
    reads: Vec<Read>,
}

impl Trace {
    pub fn new(task: &Task, key: Digest) -> Self {
        let inputs = task.inputs.iter();
        Self {
            key,
            code: task.code.clone(),
            options: task.options.clone(),
            inputs: inputs
                .map(|input| (input.name.clone(), Digest::of_value(&input.parts)))
                .collect(),
            reads: Vec::new(),
        }
    }

    pub fn with_reads(mut self, reads: &[Read]) -> Self {
        self.reads = reads.to_vec();
        self
    }

    /// The records that the task uses.
    pub(super) fn keys(&self) -> [Digest; 2] {
        [self.key, key_with_reads(self.key, &self.reads)]
    }

    /// Why a task that once was `old` is not in the cache.
    pub fn explain(&self, old: &Self, folder: &Path, files: &mut Files) -> String {
        let mut reasons = Vec::new();
        if self.code != old.code {
            reasons.push(match (&self.code, &old.code) {
                (Code::Plugin { .. }, Code::Plugin { .. }) => "the plugin changed".into(),
                (Code::BuiltIn { stage, .. }, Code::BuiltIn { stage: was, .. }) if stage == was => {
                    "sumflow changed".into()
                }
                _ => "its code changed".into(),
            });
        }
        let parse = |json| serde_json::from_str::<Map<String, Value>>(json).unwrap_or_default();
        let before = parse(&old.options);
        for (name, value) in parse(&self.options) {
            if before.get(&name).is_some_and(|was| *was != value) {
                reasons.push(format!("option `{name}` changed"));
            }
        }
        for input in self.inputs.iter().filter(|i| !old.inputs.contains(i)) {
            reasons.push(format!("input `{}` changed", input.0));
        }
        for read in &old.reads {
            if files.state(&folder.join(&read.path)).digest != read.state.digest {
                reasons.push(format!("{} changed", read.path.display()));
            }
        }
        match reasons.is_empty() {
            true if self.key == old.key => "its cache entry is missing or damaged".into(),
            true => "its declaration changed".into(),
            false => reasons.join(", "),
        }
    }
}

/// The latest successful run of each task of one pipeline.
#[derive(Serialize, Deserialize)]
pub(crate) struct History {
    /// The pipeline file, or the problem file of `solve`. Where possible the path starts at the
    /// cache's parent, so that a project can move with its cache.
    #[serde(with = "path_bytes")]
    owner: PathBuf,
    /// Tells apart pipelines with one owner.
    variant: String,
    pub traces: BTreeMap<Name, Trace>,
}

impl History {
    fn name(&self) -> Digest {
        Digest::of_value(&(self.owner.as_os_str().as_encoded_bytes(), &self.variant))
    }
}

impl Cache {
    fn home(&self) -> PathBuf {
        resolve(self.root.parent().unwrap_or(&self.root))
    }

    pub(crate) fn history(&self, owner: &Path, variant: &str) -> History {
        let owner = resolve(owner);
        let empty = History {
            owner: owner.strip_prefix(self.home()).unwrap_or(&owner).into(),
            variant: variant.into(),
            traces: BTreeMap::new(),
        };
        self.load(HISTORY, empty.name()).unwrap_or(empty)
    }

    pub(crate) fn save_history(&self, history: &History) -> Result<()> {
        self.save(HISTORY, history.name(), history)
    }

    /// Whether the pipeline is known to be gone, as opposed to out of this user's sight.
    pub(super) fn is_abandoned(&self, history: &History) -> bool {
        matches!(self.home().join(&history.owner).try_exists(), Ok(false))
    }

    /// The plugins that the history's tasks ran.
    pub(super) fn libraries(history: &History) -> impl Iterator<Item = Digest> {
        history.traces.values().filter_map(|t| t.code.library())
    }
}
