//! What becomes of a task whose job gave no result for it.

use super::jobs::client::Ceiling;
use super::jobs::ending::Ending;
use super::jobs::job::Job;
use crate::task::definition::Task;
use crate::task::resources::Request;
use sumflow_stage::Error;

/// A task's history on the cluster.
pub(super) struct Attempts {
    /// What its next job asks for.
    pub request: Request,
    /// The jobs whose ending was held against it.
    failed: u32,
    /// How often its time or memory was doubled.
    raised: u32,
    /// What happened last.
    story: Option<String>,
}

impl Attempts {
    pub fn new(task: &Task) -> Self {
        Self { request: task.resources.request.clone(), failed: 0, raised: 0, story: None }
    }

    /// Doubles what the job lacked, as far as the partition and the number of retries allow.
    /// Says what the next job gets.
    pub fn raise(
        &mut self,
        task: &Task,
        job: &Job,
        ending: &Ending,
        ceiling: Ceiling,
    ) -> Result<String, &'static str> {
        let (asked, given, most, unit) = match ending {
            Ending::OutOfTime => {
                (&mut self.request.minutes, job.listed.minutes, ceiling.minutes, "minutes")
            }
            Ending::OutOfMemory => {
                (&mut self.request.mebibytes, job.listed.mebibytes, ceiling.mebibytes, "MiB")
            }
            _ => return Ok(String::new()),
        };
        if self.raised >= task.resources.retries {
            return Err("no retry is left");
        }
        let Some(had) = given.max(*asked) else {
            return Ok(String::new());
        };
        let more = had.saturating_mul(2).min(most.unwrap_or(u64::MAX));
        if more <= had {
            return Err("the partition allows no more");
        }
        (*asked, self.raised) = (Some(more), self.raised + 1);
        Ok(format!(" with {more} {unit}"))
    }

    /// Holds the ending against the task. Gives the notice of its retry, or its final error.
    pub fn blame(
        &mut self,
        task: &Task,
        job: &Job,
        ending: &Ending,
        ceiling: Ceiling,
    ) -> Result<String, Error> {
        self.failed += 1;
        let story = self.story.insert(format!("{} {}", job.title(), ending.describe())).clone();
        let (attempt, retries) = (self.failed, task.resources.retries);
        let next = match ending {
            Ending::Impossible(_) => Err("no retry can help"),
            _ if attempt > retries => Err("no retry is left"),
            _ => self.raise(task, job, ending, ceiling),
        };
        let reason = match next {
            Ok(more) => return Ok(format!("{story}; retry {attempt} of {retries}{more}")),
            Err(reason) => reason,
        };
        let mut message = format!("{story}; {reason}");
        if let Some(last) = job.log_tail().lines().rfind(|line| !line.trim().is_empty()) {
            message += &format!("\nits log, {}, ends: {last}", job.log().display());
        }
        message += help(ending);
        Err(match ending {
            Ending::OutOfTime | Ending::OutOfMemory => task.code.at_limit(message),
            _ => Error::Failed(message),
        })
    }

    /// The error for a task whose job `sbatch` did not take.
    pub fn refused(&self, refusal: &str) -> Error {
        let mut message = format!("Slurm refused the job: {refusal}");
        if let Some(story) = &self.story {
            message += &format!("\nbefore that, {story}");
        }
        let options = self.request.options();
        if !options.is_empty() {
            message += &format!("\nit asked for {}", options.join(" "));
        }
        if !self.request.exclude.is_empty() {
            message += help(&Ending::IllegalInstruction);
        }
        Error::Failed(message)
    }
}

fn help(ending: &Ending) -> &'static str {
    match ending {
        Ending::OutOfTime => "\nhelp: raise `time` in the stage's `slurm` table",
        Ending::OutOfMemory => "\nhelp: raise `memory` in the stage's `slurm` table",
        Ending::Impossible(_) => "\nhelp: change the stage's `slurm` table",
        Ending::IllegalInstruction => {
            "\nhelp: choose newer nodes with `constraint` in the `slurm` table, or build sumflow \
             and its plugins for older CPUs, with SUMFLOW_MARCH=x86-64"
        }
        Ending::Completed | Ending::Lost | Ending::Failed(_) | Ending::Stale(_) => {
            "\nhelp: the nodes must see the cache and the pipeline's folder at the same paths; \
             `--latency` allows for a slower file system"
        }
        Ending::Cancelled | Ending::Preempted | Ending::NodeFailed => "",
    }
}
