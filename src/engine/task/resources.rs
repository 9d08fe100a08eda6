//! What a stage asks of the cluster. None of it is part of a task's key.

use std::collections::BTreeSet;
use std::time::Duration;

/// The `slurm` table of a stage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Resources {
    pub request: Request,
    /// The most tasks in one job.
    pub batch: Option<usize>,
    /// How often a task is sent again after its job came to grief.
    pub retries: u32,
    pub here: Here,
}

impl Default for Resources {
    fn default() -> Self {
        Self { request: Request::default(), batch: None, retries: 2, here: Here::IfCheap }
    }
}

/// Whether a stage's tasks run on the driver's machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Here {
    Always,
    Never,
    /// For this long. A task that has not succeeded by then goes to the cluster.
    For(Duration),
    /// A few at a time, once the stage has proved quick on the cluster.
    IfCheap,
}

/// What one job asks for. Where it is silent, the cluster's defaults apply.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Request {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub qos: Option<String>,
    pub constraint: Option<String>,
    pub minutes: Option<u64>,
    pub mebibytes: Option<u64>,
    pub cpus: Option<u64>,
    /// Nodes whose CPUs cannot run the code.
    pub exclude: BTreeSet<String>,
}

impl Request {
    /// As options of `sbatch`, which counts a bare time in minutes.
    pub fn options(&self) -> Vec<String> {
        let nodes = self.exclude.iter().cloned().reduce(|list, node| format!("{list},{node}"));
        let options = [
            ("partition", self.partition.clone()),
            ("account", self.account.clone()),
            ("qos", self.qos.clone()),
            ("constraint", self.constraint.clone()),
            ("time", self.minutes.map(|minutes| minutes.to_string())),
            ("mem", self.mebibytes.map(|size| format!("{size}M"))),
            ("cpus-per-task", self.cpus.map(|cpus| cpus.to_string())),
            ("exclude", nodes),
        ];
        options
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value?)))
            .collect()
    }
}
