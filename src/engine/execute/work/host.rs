//! What running code may ask of the engine, and the notes kept of it.

use crate::cache::store::Cache;
use crate::support::files::{Read, State};
use crate::task::definition::Task;
use std::io;
use std::path::Path;
use sumflow_stage::{Host, Registry};

/// A task in progress.
pub(super) struct Work<'a> {
    pub task: &'a Task,
    pub registry: &'a Registry,
    pub cache: &'a Cache,
    pub on_read: &'a mut dyn FnMut(&Read),
    pub reads: Vec<Read>,
    pub rewritten: Vec<Read>,
    pub warnings: Vec<String>,
}

impl Work<'_> {
    /// Records that the output depends on a file in this state.
    pub fn depend(&mut self, path: &Path, state: State) {
        let same = |read: &Read| read.path == path && read.state.digest == state.digest;
        if !self.reads.iter().any(same) {
            let path = path.into();
            let read = Read { path, state };
            (self.on_read)(&read);
            self.reads.push(read);
        }
    }
}

impl Host for Work<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let (state, bytes) = State::read(&self.task.folder.join(path));
        self.depend(path, state);
        bytes
    }

    fn warn(&mut self, message: &str) {
        self.warnings.push(message.into());
    }
}
