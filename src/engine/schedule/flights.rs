//! The tasks that the executor holds. They outlive a pass under `watch`: the next pass takes over
//! those whose keys it arrives at again, and cancels those whose places get another key.

use crate::execute::interface::{Executor, Update};
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::support::files::{Files, Read};
use crate::task::definition::{Name, Task};
use crate::task::report::Report;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, Instant};

struct Flight {
    /// Equal tasks at several places run once.
    names: Vec<Name>,
    folder: PathBuf,
    reads: Vec<Read>,
    started: Option<Instant>,
}

pub(crate) enum News {
    Started(Digest),
    Progress(Digest, String, Duration),
    Note(Name, String),
    Finished(Digest, Report, Duration),
}

pub(crate) struct Flights {
    executor: Box<dyn Executor>,
    flying: HashMap<Digest, Flight>,
    /// Those that the present pass has not asked for.
    doubted: HashSet<Digest>,
    unsent: Vec<Task>,
    restarted: Vec<Digest>,
}

impl Flights {
    pub fn new(executor: Box<dyn Executor>) -> Self {
        Self {
            executor,
            flying: HashMap::new(),
            doubted: HashSet::new(),
            unsent: Vec::new(),
            restarted: Vec::new(),
        }
    }

    pub fn any_started(&self) -> bool {
        self.flying.values().any(|flight| flight.started.is_some())
    }

    /// Casts doubt on every task, and cancels those that read a file that has since changed.
    pub fn begin_pass(&mut self, files: &mut Files) {
        self.unsent.clear();
        self.restarted.clear();
        self.doubted = self.flying.keys().copied().collect();
        self.executor.doubt_all();
        self.cancel_doubted(|Flight { folder, reads, .. }| {
            reads.iter().any(|r| files.state(&folder.join(&r.path)).digest != r.state.digest)
        });
    }

    /// Cancels the doubted tasks whose every place is known to need something else.
    pub fn cancel_superseded(&mut self, superseded: impl Fn(&Name) -> bool) {
        self.cancel_doubted(|flight| flight.names.iter().all(&superseded));
    }

    fn cancel_doubted(&mut self, mut stale: impl FnMut(&Flight) -> bool) {
        self.doubted.retain(|key| {
            if !stale(&self.flying[key]) {
                return true;
            }
            self.flying.remove(key);
            self.executor.cancel(*key);
            false
        });
    }

    pub fn request(&mut self, key: Digest, task: Task) {
        let flight = self.flying.entry(key).or_insert_with(|| Flight {
            names: Vec::new(),
            folder: task.folder.clone(),
            reads: Vec::new(),
            started: None,
        });
        if self.doubted.remove(&key) {
            flight.names.clear();
            self.restarted.extend(flight.started.map(|_| key));
        }
        flight.names.push(task.name.clone());
        if flight.names.len() == 1 {
            self.unsent.push(task);
        }
    }

    /// Sends what was requested, and waits. The files that tasks read are noted in `files`.
    pub fn wait(&mut self, files: &mut Files, bell: &Bell, deadline: Option<Instant>) -> Vec<News> {
        if !self.unsent.is_empty() {
            self.executor.submit(std::mem::take(&mut self.unsent));
        }
        let mut news: Vec<_> = self.restarted.drain(..).map(News::Started).collect();
        let deadline = if news.is_empty() { deadline } else { Some(Instant::now()) };
        for (key, update) in self.executor.wait(bell, deadline) {
            let Some(flight) = self.flying.get_mut(&key) else {
                continue;
            };
            match update {
                Update::Started => {
                    flight.started = Some(Instant::now());
                    news.push(News::Started(key));
                }
                Update::Read(read) => {
                    files.note(&flight.folder.join(&read.path), read.state);
                    flight.reads.push(read);
                }
                Update::Progress(text) => {
                    news.extend(flight.started.map(|at| News::Progress(key, text, at.elapsed())));
                }
                Update::Note(note) => news.push(News::Note(flight.names[0].clone(), note)),
                Update::Took(time) => flight.started = Instant::now().checked_sub(time),
                Update::Finished(report) => {
                    for read in &report.reads {
                        files.note(&flight.folder.join(&read.path), read.state);
                    }
                    for read in &report.rewritten {
                        files.accept(&flight.folder.join(&read.path), read.state);
                    }
                    let time = flight.started.map(|at| at.elapsed()).unwrap_or_default();
                    self.flying.remove(&key);
                    self.doubted.remove(&key);
                    news.push(News::Finished(key, report, time));
                }
            }
        }
        news
    }
}
