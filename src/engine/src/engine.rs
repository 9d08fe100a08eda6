//! The engine: loads pipelines and makes passes over them, once or whenever files change.

use crate::cache::Lock;
use crate::files::Files;
use crate::pipeline::Surroundings;
use crate::schedule::{Flights, News, Pass};
use crate::watch::{WatchSettings, Watcher};
use crate::{Bell, Cache, Digest, Event, Executor, Observer, Pipeline, Source, Summary, probe};
use std::path::{Path, PathBuf};
use std::time::Instant;
use sumflow_stage::{Registry, Result, Signature};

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

/// Runs pipelines with one cache and one executor. Dropping it cancels whatever still runs.
pub struct Engine {
    registry: Registry,
    /// The current folder, by name: under `watch` it may be deleted and made again.
    here: PathBuf,
    pub(crate) cache: Cache,
    pub(crate) bell: Bell,
    pub(crate) files: Files,
    pub(crate) flights: Flights,
    pub(crate) watcher: Option<Watcher>,
    lock: Option<Lock>,
}

impl Engine {
    /// An engine that returns early when `bell` is stopped.
    pub fn new(registry: Registry, cache: Cache, executor: Box<dyn Executor>, bell: Bell) -> Self {
        let (files, flights) = (Files::default(), Flights::new(executor));
        let here = std::env::current_dir().unwrap_or_default();
        Self { registry, here, cache, bell, files, flights, watcher: None, lock: None }
    }

    /// The bell that stops it.
    pub fn bell(&self) -> Bell {
        self.bell.clone()
    }

    /// Reads and checks a pipeline. This loads its plugins, in workers.
    pub fn load(&mut self, source: &Source) -> Result<Pipeline> {
        Pipeline::load(source, &self.here.clone(), self)
    }

    /// Makes one pass. Gives `None` if it was stopped.
    pub fn run(
        &mut self,
        pipeline: &Pipeline,
        goal: Goal,
        observer: Observer,
    ) -> Result<Option<Summary>> {
        if goal != Goal::Explain {
            self.hold_cache()?;
        }
        Ok(Pass::new(self, pipeline, goal, &mut |event| observer(event)).run())
    }

    /// Makes a pass now and after each change, until the bell is stopped.
    pub fn watch(&mut self, source: &Source, settings: WatchSettings, observer: Observer) {
        self.watcher = Some(Watcher::new(settings, &self.bell));
        while !self.bell.is_stopped() {
            self.files.begin_pass();
            self.flights.begin_pass(&mut self.files);
            match self.load(source).and_then(|pipeline| self.run(&pipeline, Goal::Write, observer))
            {
                Ok(None) => continue,
                Ok(Some(_)) => self.files.end_pass(),
                Err(error) => {
                    observer(Event::Broken(&error));
                    let exit_code = error.exit_code();
                    observer(Event::Done(&Summary { failed: 1, exit_code, ..Summary::default() }));
                }
            }
            // Tasks behind a broken input run on: the mended file may well need them again.
            while !self.bell.is_stopped() && !self.sees_change(observer) {
                if !self.flights.any_started() {
                    self.lock = None;
                }
                self.wait(None);
            }
        }
    }

    fn hold_cache(&mut self) -> Result<()> {
        if self.lock.is_none() {
            self.lock = Some(self.cache.lock()?);
        }
        Ok(())
    }

    pub(crate) fn wait(&mut self, deadline: Option<Instant>) -> Vec<News> {
        let scan = self.watcher.as_ref().map(Watcher::deadline);
        self.flights.wait(&mut self.files, &self.bell, deadline.into_iter().chain(scan).min())
    }

    pub(crate) fn sees_change(&mut self, observer: Observer) -> bool {
        let Some(watcher) = &mut self.watcher else {
            return false;
        };
        let changed = watcher.check(&mut self.files);
        if let Some(trouble) = watcher.trouble.take() {
            observer(Event::Warning(None, &trouble));
        }
        if !changed.is_empty() {
            observer(Event::Changed(&changed));
        }
        !changed.is_empty()
    }
}

impl Surroundings for Engine {
    fn registry(&self) -> &Registry {
        &self.registry
    }

    fn files(&mut self) -> &mut Files {
        &mut self.files
    }

    fn plugin(&mut self, path: &Path) -> Result<(Digest, Signature)> {
        self.hold_cache()?;
        probe::probe(path, &mut self.files, &self.cache, &self.bell)
    }
}
