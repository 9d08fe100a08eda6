//! Pipeline files: from TOML to a checked graph of nodes.
//!
//! `document` reads TOML with positions, `template` fills in parameters, `declare` checks each
//! table, `problems` finds a project's problems, `graph` follows the references between stages,
//! and `wire` makes a node of each stage for each problem.

mod declare;
mod document;
mod draw;
mod graph;
mod limits;
mod problems;
mod resources;
mod show;
mod template;
mod wire;

pub(crate) use template::{MARK, mark};

use crate::Digest;
use crate::files::Files;
use crate::slurm::Resources;
use crate::task::{Code, Limits, Name};
use crate::work::{command, file};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use sumflow_diagnostic::decode;
use sumflow_stage::{Erased, Error, Mode, Registry, Result, Signature};

/// Where a pipeline comes from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The pipeline file. With `text`, the file that the pipeline was made for.
    pub file: PathBuf,
    /// A generated pipeline, whose paths start at the current folder.
    pub text: Option<String>,
    /// Parameters set on the command line.
    pub params: Vec<(String, String)>,
}

/// A checked pipeline.
pub struct Pipeline {
    /// Its file and a variant, which name its history.
    pub(crate) owner: (PathBuf, String),
    /// Absolute.
    pub(crate) folder: PathBuf,
    /// Each after its inputs.
    pub(crate) nodes: Vec<Node>,
    pub(crate) warnings: Vec<String>,
    /// False once it has been cut down.
    pub(crate) entire: bool,
}

/// One stage, for one problem.
#[derive(Clone)]
pub(crate) struct Node {
    pub name: Name,
    /// The name of the stage that it uses.
    pub kind: String,
    /// An error for a plugin that did not load.
    pub code: Result<Code>,
    pub options: String,
    pub wires: Vec<Wire>,
    /// The type of its output; empty if its plugin did not load.
    pub output: String,
    pub shape: Shape,
    pub limits: Limits,
    pub resources: Arc<Resources>,
    /// Where its output goes. The path may hold the mark of `part`.
    pub write: Option<String>,
}

/// One input of a node.
#[derive(Clone)]
pub(crate) struct Wire {
    pub name: String,
    pub mode: Mode,
    pub sources: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One task, one artifact.
    Whole,
    /// One task, which emits parts.
    Split,
    /// A task for each part that this node emitted.
    Each(usize),
}

/// What loading needs from outside.
pub(crate) trait Surroundings {
    fn registry(&self) -> &Registry;
    fn files(&mut self) -> &mut Files;
    fn plugin(&mut self, path: &Path) -> Result<(Digest, Signature)>;
}

/// Every stage that `use` can name: the registry's, then the engine's own.
pub fn signatures(registry: &Registry) -> Vec<Signature> {
    let built_in = registry.stages().iter().map(|s| s.signature.clone());
    let own = [Erased::of::<file::ReadFile>().signature, command::signature()];
    built_in.chain(own).collect()
}

impl Pipeline {
    /// Loads a pipeline whose path starts at the folder `here`.
    pub(crate) fn load(
        source: &Source,
        here: &Path,
        outside: &mut dyn Surroundings,
    ) -> Result<Self> {
        let shown = source.file.display().to_string();
        let unreadable = |error| Error::BadInput(format!("cannot read {shown}: {error}"));
        let file = here.join(&source.file).components().collect::<PathBuf>();
        let (folder, text) = match &source.text {
            Some(text) => (here.to_path_buf(), text.clone()),
            None => {
                let bytes = outside.files().read(&file).map_err(unreadable)?;
                let text =
                    decode(bytes).map_err(|reason| Error::BadInput(format!("{shown} {reason}")))?;
                (file.parent().unwrap_or(&file).into(), text)
            }
        };

        let mut build = || {
            let root = document::Item::parse(&text)?;
            let declared = declare::declare(&root, &source.params, &folder, outside)?;
            let problems = problems::find(&declared, &file, &folder, outside.files())?;
            let nodes = wire::wire(&declared.stages, &problems, outside.registry())?;
            Ok((nodes, problems.warnings))
        };
        let shown = if source.text.is_some() { "the standard pipeline" } else { &shown };
        let (nodes, warnings) = build().map_err(|f: document::Fault| f.render(shown, &text))?;
        let variant = source.text.as_ref().map(|text| Digest::of(text.as_bytes()).to_string());
        Ok(Self {
            owner: (file, variant.unwrap_or_default()),
            folder,
            nodes,
            warnings,
            entire: true,
        })
    }
}
