//! Takes each task that is ready from the cache or to the executor, and reports what became of it.

use super::event::{Event, Observer, Outcome, Summary};
use super::flights::News;
use super::frontier::{Frontier, Spot, Step};
use super::outputs;
use super::runtime::Runtime;
use super::tally::{self, Tally};
use crate::cache::history::{History, Trace};
use crate::pipeline::model::Pipeline;
use crate::support::atomic;
use crate::support::digest::Digest;
use crate::support::files::Read;
use crate::task::definition::{Code, Name, Task};
use crate::task::report::Record;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use sumflow_stage::{Artifact, File, Result};

/// How long finished work may go unrecorded in the history, on which `gc` relies. A history
/// that is slow to save waits longer.
const HISTORY_DELAY: Duration = Duration::from_secs(1);

/// What a pass does with the pipeline's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Writes them to their files.
    Write,
    /// Returns them in the [`Summary`].
    Collect,
    /// Runs and writes nothing, and reports what would be.
    Explain,
}

/// A task that is with the executor.
struct Waiting {
    spot: Spot,
    code: Code,
    trace: Trace,
    reason: String,
}

pub(crate) struct Pass<'a> {
    runtime: &'a mut Runtime,
    pipeline: &'a Pipeline,
    goal: Goal,
    observer: Observer<'a>,
    frontier: Frontier<'a>,
    nodes: HashMap<&'a Name, usize>,
    waiting: HashMap<Digest, Vec<Waiting>>,
    /// The keys that this pass computed. An equal task met later counts as run too, so that
    /// the totals do not depend on timing.
    computed: HashSet<Digest>,
    /// The tasks whose keys are known.
    keyed: HashSet<Name>,
    history: History,
    history_due: Option<Instant>,
    history_delay: Duration,
    /// Outputs that wait for the end of the pass.
    held: Vec<(Spot, Name, PathBuf, File)>,
    tally: Tally,
    summary: Summary,
}

impl<'a> Pass<'a> {
    pub fn new(
        runtime: &'a mut Runtime,
        pipeline: &'a Pipeline,
        goal: Goal,
        observer: Observer<'a>,
    ) -> Self {
        for warning in &pipeline.warnings {
            observer(Event::Warning(None, warning));
        }
        let (owner, variant) = &pipeline.owner;
        Self {
            history: runtime.cache.history(owner, variant),
            runtime,
            pipeline,
            goal,
            observer,
            frontier: Frontier::new(pipeline),
            nodes: pipeline.nodes.iter().map(|node| &node.name).zip(0..).collect(),
            waiting: HashMap::new(),
            computed: HashSet::new(),
            keyed: HashSet::new(),
            history_due: None,
            history_delay: HISTORY_DELAY,
            held: Vec::new(),
            tally: Tally::new(pipeline),
            summary: Summary::default(),
        }
    }

    /// Runs the pass. Gives `None` if the bell was stopped or the watcher saw a change.
    pub fn run(mut self) -> Option<Summary> {
        loop {
            self.advance();
            if self.runtime.bell.is_stopped() {
                break;
            }
            if self.waiting.is_empty() {
                return Some(self.finish());
            }
            if self.history_due.is_some_and(|due| due <= Instant::now()) {
                self.save_history();
            }
            for news in self.runtime.wait(self.history_due) {
                self.hear(news);
            }
            if self.runtime.sees_change(self.observer) {
                break;
            }
        }
        self.save_history();
        None
    }

    fn advance(&mut self) {
        while !self.runtime.bell.is_stopped()
            && let Some((spot, step)) = self.frontier.next()
        {
            match step {
                Step::Run(task) => self.look_up(spot, *task),
                Step::Fail(error) => self.abandon(spot, spot, Outcome::Failed(error)),
                Step::Skip(cause) => {
                    self.abandon(spot, cause, Outcome::Skipped(self.frontier.name(cause)));
                }
            }
        }
        (self.observer)(Event::Planned(self.frontier.known));
        self.runtime.flights.cancel_superseded(|name| {
            let node = self.nodes.get(&Name { part: None, ..name.clone() });
            self.keyed.contains(name)
                || node.is_none_or(|&node| self.frontier.lacks(node, name.part.as_ref()))
        });
    }

    fn look_up(&mut self, spot: Spot, task: Task) {
        let key = task.key();
        let trace = Trace::new(&task, key);
        self.keyed.insert(task.name.clone());
        let Runtime { cache, files, .. } = &mut *self.runtime;
        let found = cache.recall(key, &task.folder, files);
        if let Some((record, reads)) = &found
            && !self.computed.contains(&key)
            && !self.waiting.contains_key(&key)
        {
            return self.succeed(spot, record, trace, reads, Outcome::Cached);
        }
        let reason = match self.history.traces.get(&task.name) {
            Some(old) => trace.explain(old, &task.folder, files),
            None => "it has not run yet".into(),
        };
        if let Some((record, reads)) = &found {
            self.succeed(spot, record, trace, reads, Outcome::Ran(reason, Duration::ZERO));
        } else if self.goal == Goal::Explain {
            self.abandon(spot, spot, Outcome::Due(reason));
        } else {
            let code = task.code.clone();
            self.waiting.entry(key).or_default().push(Waiting { spot, code, trace, reason });
            self.runtime.flights.request(key, task);
        }
    }

    /// The first place that waits for a task.
    fn name_of(&self, key: Digest) -> Option<Name> {
        Some(self.frontier.name(self.waiting.get(&key)?.first()?.spot))
    }

    fn hear(&mut self, news: News) {
        match news {
            News::Started(key) => {
                if let Some(name) = self.name_of(key) {
                    (self.observer)(Event::Started(&name));
                }
            }
            News::Progress(key, text, time) => {
                if let Some(name) = self.name_of(key) {
                    (self.observer)(Event::Progress(&name, &text, time));
                }
            }
            News::Note(name, note) => (self.observer)(Event::Warning(Some(&name), &note)),
            News::Finished(key, report, time) => {
                for Waiting { spot, code, trace, reason } in
                    self.waiting.remove(&key).unwrap_or_default()
                {
                    self.computed.insert(key);
                    match &report.outcome {
                        Ok(record) => {
                            let outcome = Outcome::Ran(reason, time);
                            self.succeed(spot, record, trace, &report.reads, outcome);
                        }
                        Err(failure) => {
                            let error = failure.clone().into_error(&code);
                            self.abandon(spot, spot, Outcome::Failed(error));
                        }
                    }
                }
            }
        }
    }

    fn succeed(
        &mut self,
        spot: Spot,
        record: &Record,
        trace: Trace,
        reads: &[Read],
        outcome: Outcome,
    ) {
        let name = self.frontier.name(spot);
        let trace = trace.with_reads(reads);
        if self.history.traces.get(&name) != Some(&trace) {
            self.history.traces.insert(name.clone(), trace);
            self.history_due.get_or_insert_with(|| Instant::now() + self.history_delay);
        }
        for warning in &record.warnings {
            (self.observer)(Event::Warning(Some(&name), warning));
        }
        let delivered = self.deliver(spot, &name, record);
        self.frontier.close(spot, &record.output);
        self.report(spot, &name, &delivered.map_or_else(Outcome::Failed, |()| outcome));
    }

    fn deliver(&mut self, spot: Spot, name: &Name, record: &Record) -> Result<()> {
        let Some(template) = &self.pipeline.nodes[spot.node].write else {
            return Ok(());
        };
        for artifact in &record.output {
            let file = File::decode(&self.runtime.cache.get(artifact.value)?)?;
            let emitted = Some(artifact.name.clone()).filter(|name| !name.is_empty());
            let part = name.part.clone().or(emitted);
            let path = outputs::path_of(template, part.as_deref().unwrap_or_default());
            self.summary.note_exit_code(file.exit_code);
            if self.goal == Goal::Collect || tally::is_wanted(&file) {
                self.held.push((spot, Name { part, ..name.clone() }, path, file));
            } else {
                self.write(&path, &file)?;
            }
        }
        Ok(())
    }

    fn write(&mut self, path: &Path, file: &File) -> Result<()> {
        let folder = &self.pipeline.folder;
        if !atomic::holds(&folder.join(path), &file.bytes) {
            if self.goal == Goal::Write {
                outputs::write(
                    folder,
                    path,
                    &file.bytes,
                    &self.runtime.files,
                    &self.runtime.cache,
                )?;
            }
            (self.observer)(Event::Wrote(path));
        }
        Ok(())
    }

    fn deliver_held(&mut self) {
        self.held.sort_by_key(|output| output.0);
        for (spot, name, path, mut file) in std::mem::take(&mut self.held) {
            self.tally.fill(&mut file, &name, self.pipeline, self.runtime.watcher.is_some());
            if self.goal == Goal::Collect {
                self.summary.outputs.push((name, file));
            } else if let Err(error) = self.write(&path, &file) {
                self.report(spot, &name, &Outcome::Failed(error));
            }
        }
    }

    fn abandon(&mut self, spot: Spot, cause: Spot, outcome: Outcome) {
        self.frontier.abandon(spot, cause);
        self.report(spot, &self.frontier.name(spot), &outcome);
    }

    fn report(&mut self, spot: Spot, name: &Name, outcome: &Outcome) {
        self.summary.count(outcome);
        self.tally.count(spot.node, outcome);
        (self.observer)(Event::Ended(name, outcome));
    }

    fn save_history(&mut self) {
        if self.history_due.take().is_some() && self.goal != Goal::Explain {
            let start = Instant::now();
            let saved = self.runtime.cache.save_history(&self.history);
            self.history_delay = HISTORY_DELAY.max(50 * start.elapsed());
            // A failed task has most likely said the same already.
            if let (Err(error), 0) = (saved, self.summary.failed) {
                (self.observer)(Event::Warning(None, &error.to_string()));
            }
        }
    }

    fn finish(mut self) -> Summary {
        // Only a complete pass over the whole pipeline shows which tasks are gone.
        let complete = self.summary.failed + self.summary.skipped == 0 && self.pipeline.entire;
        if complete && self.history.traces.len() > self.keyed.len() {
            self.history.traces.retain(|name, _| self.keyed.contains(name));
            self.history_due = Some(Instant::now());
        }
        self.save_history();
        self.deliver_held();
        (self.observer)(Event::Done(&self.summary));
        self.summary
    }
}
