//! The tasks that are too cheap to wait in a cluster's queue.

use crate::execute::interface::{Executor, Update};
use crate::execute::pool::Pool;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::task::definition::{Code, Entry, Task};
use crate::task::resources::Here;
use std::collections::HashMap;
use std::time::{Duration, Instant};

/// A stage is cheap if its tasks took less than this on the cluster, on average.
const CHEAP: Duration = Duration::from_millis(200);
/// How many of its tasks must have shown that.
const EVIDENCE: u32 = 3;
/// How long a task of a cheap stage may run here.
const TRIAL: Duration = Duration::from_secs(1);
/// So many cheap tasks are worth a job. Fewer, as in a long chain of blocks, are tried here.
const CROWD: usize = 16;

/// How many tasks of each stage have run on the cluster, and for how long in all.
#[derive(Default)]
pub(super) struct Timings(HashMap<String, (u32, Duration)>);

impl Timings {
    pub fn record(&mut self, stage: &str, time: Duration) {
        let (count, total) = self.0.entry(stage.into()).or_default();
        (*count, *total) = (*count + 1, *total + time);
    }

    fn is_cheap(&self, stage: &str) -> bool {
        self.0.get(stage).is_some_and(|&(count, total)| count >= EVIDENCE && total < CHEAP * count)
    }
}

pub(super) struct Local {
    pool: Pool,
    /// The tasks that go to the cluster unless they succeed here, with their own limits.
    trials: HashMap<Digest, Task>,
}

impl Local {
    pub fn new(pool: Pool) -> Self {
        Self { pool, trials: HashMap::new() }
    }

    /// Takes the tasks that belong here, and gives back the others.
    pub fn take_cheap(&mut self, tasks: Vec<Task>, timings: &Timings) -> Vec<Task> {
        let few = self.trials.len() + tasks.len() < CROWD;
        let (mut here, mut away) = (Vec::new(), Vec::new());
        for mut task in tasks {
            let key = task.key();
            let tried = self.trials.remove(&key).is_some();
            let trial = match task.resources.here {
                Here::Always => None,
                Here::For(time) => Some(time),
                Here::IfCheap if only_copies(&task.code) => None,
                Here::IfCheap if tried || few && timings.is_cheap(&task.name.stage) => Some(TRIAL),
                Here::IfCheap | Here::Never => {
                    self.pool.cancel(key);
                    away.push(task);
                    continue;
                }
            };
            if let Some(time) = trial {
                self.trials.insert(key, task.clone());
                task.limits.time = Some(task.limits.time.map_or(time, |own| own.min(time)));
            }
            here.push(task);
        }
        self.pool.submit(here);
        away
    }

    pub fn doubt_all(&mut self) {
        self.pool.doubt_all();
    }

    pub fn cancel(&mut self, key: Digest) {
        self.trials.remove(&key);
        self.pool.cancel(key);
    }

    /// Waits as the pool does, and gives back the tasks whose trial failed.
    pub fn wait(
        &mut self,
        bell: &Bell,
        deadline: Option<Instant>,
        updates: &mut Vec<(Digest, Update)>,
    ) -> Vec<Task> {
        let mut failed = Vec::new();
        for (key, update) in self.pool.wait(bell, deadline) {
            if let Update::Finished(report) = &update
                && let Some(task) = self.trials.remove(&key)
                && report.outcome.is_err()
            {
                failed.push(task);
            } else {
                updates.push((key, update));
            }
        }
        failed
    }
}

/// Whether the code only reads a file or prints an artifact.
fn only_copies(code: &Code) -> bool {
    matches!(code, Code::File { .. } | Code::Show { .. } | Code::Plugin { entry: Entry::Show, .. })
}
