//! What the engine tells whoever is watching.

use crate::task::definition::Name;
use std::path::{Path, PathBuf};
use std::time::Duration;
use sumflow_stage::{Error, File};

/// What became of a task.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// It ran, for this reason and this long.
    Ran(String, Duration),
    /// Its output was in the cache.
    Cached,
    /// It gave no output, or its output could not be written.
    Failed(Error),
    /// It needs the output of this task, which has none.
    Skipped(Name),
    /// It would run, for this reason. Only under [`crate::Goal::Explain`].
    Due(String),
}

/// Something that happened.
#[derive(Debug)]
pub enum Event<'a> {
    /// The pass knows of this many tasks so far.
    Planned(usize),
    /// A task began to run.
    Started(&'a Name),
    /// A task has run for this long, and last said this of itself, which may be nothing.
    Progress(&'a Name, &'a str, Duration),
    /// A task ended, or needed no run.
    Ended(&'a Name, &'a Outcome),
    /// A task, or the engine, has something to say.
    Warning(Option<&'a Name>, &'a str),
    /// An output file has new contents. The path is the pipeline's.
    Wrote(&'a Path),
    /// These files changed, so a new pass begins, and any unfinished one is dropped.
    Changed(&'a [PathBuf]),
    /// Under `watch`, a pass could not be made. `Done` follows.
    Broken(&'a Error),
    /// A pass has ended, and its outputs are in place.
    Done(&'a Summary),
}

/// Receives each [`Event`].
pub type Observer<'a> = &'a mut dyn FnMut(Event);

/// The totals of a pass.
#[derive(Debug, Default)]
pub struct Summary {
    /// Tasks that ran, or are due.
    pub ran: usize,
    /// Tasks whose output was in the cache.
    pub cached: usize,
    /// Tasks that failed.
    pub failed: usize,
    /// Tasks that lacked an input.
    pub skipped: usize,
    /// The gravest exit code among the errors and the outputs.
    pub exit_code: u8,
    /// Under [`crate::Goal::Collect`], the outputs in the pipeline's order.
    pub outputs: Vec<(Name, File)>,
}

impl Summary {
    pub(crate) fn count(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Ran(..) | Outcome::Due(_) => self.ran += 1,
            Outcome::Cached => self.cached += 1,
            Outcome::Skipped(_) => self.skipped += 1,
            Outcome::Failed(error) => {
                self.failed += 1;
                self.note_exit_code(error.exit_code());
            }
        }
    }

    pub(crate) fn note_exit_code(&mut self, code: u8) {
        // "Undecided" outranks "no closed form", which would claim a proof for everything.
        let gravity = |code| [0, 3, 4, 5, 2, 1].iter().position(|&known| known == code);
        if gravity(code) > gravity(self.exit_code) {
            self.exit_code = code;
        }
    }
}
