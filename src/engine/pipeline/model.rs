//! A checked pipeline: its nodes, and the wires between them.

use crate::task::definition::{Code, Limits, Name};
use crate::task::resources::Resources;
use std::path::PathBuf;
use std::sync::Arc;
use sumflow_stage::{Mode, Result};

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
