//! The engine: loads pipelines and makes passes over them, once or whenever files change.

use crate::cache::store::{Cache, Lock};
use crate::execute::interface::Executor;
use crate::execute::probe;
use crate::pipeline::load::Source;
use crate::pipeline::model::Pipeline;
use crate::pipeline::tables::surroundings::Surroundings;
use crate::schedule::event::{Event, Observer, Summary};
use crate::schedule::flights::Flights;
use crate::schedule::pass::{Goal, Pass};
use crate::schedule::runtime::Runtime;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::support::files::Files;
use crate::watch::watcher::{WatchSettings, Watcher};
use std::path::{Path, PathBuf};
use sumflow_stage::{Registry, Result, Signature};

/// Runs pipelines with one cache and one executor. Dropping it cancels whatever still runs.
pub struct Engine {
    registry: Registry,
    /// The current folder, by name: under `watch` it may be deleted and made again.
    here: PathBuf,
    runtime: Runtime,
    lock: Option<Lock>,
}

impl Engine {
    /// An engine that returns early when `bell` is stopped.
    pub fn new(registry: Registry, cache: Cache, executor: Box<dyn Executor>, bell: Bell) -> Self {
        let (files, flights) = (Files::default(), Flights::new(executor));
        let here = std::env::current_dir().unwrap_or_default();
        let runtime = Runtime { cache, bell, files, flights, watcher: None };
        Self { registry, here, runtime, lock: None }
    }

    /// The bell that stops it.
    pub fn bell(&self) -> Bell {
        self.runtime.bell.clone()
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
        Ok(Pass::new(&mut self.runtime, pipeline, goal, &mut |event| observer(event)).run())
    }

    /// Makes a pass now and after each change, until the bell is stopped.
    pub fn watch(&mut self, source: &Source, settings: WatchSettings, observer: Observer) {
        self.runtime.watcher = Some(Watcher::new(settings, &self.runtime.bell));
        while !self.runtime.bell.is_stopped() {
            self.runtime.files.begin_pass();
            self.runtime.flights.begin_pass(&mut self.runtime.files);
            match self.load(source).and_then(|pipeline| self.run(&pipeline, Goal::Write, observer))
            {
                Ok(None) => continue,
                Ok(Some(_)) => self.runtime.files.end_pass(),
                Err(error) => {
                    observer(Event::Broken(&error));
                    let exit_code = error.exit_code();
                    observer(Event::Done(&Summary { failed: 1, exit_code, ..Summary::default() }));
                }
            }
            // Tasks behind a broken input run on: the mended file may well need them again.
            while !self.runtime.bell.is_stopped() && !self.runtime.sees_change(observer) {
                if !self.runtime.flights.any_started() {
                    self.lock = None;
                }
                self.runtime.wait(None);
            }
        }
    }

    fn hold_cache(&mut self) -> Result<()> {
        if self.lock.is_none() {
            self.lock = Some(self.runtime.cache.lock()?);
        }
        Ok(())
    }
}

impl Surroundings for Engine {
    fn registry(&self) -> &Registry {
        &self.registry
    }

    fn files(&mut self) -> &mut Files {
        &mut self.runtime.files
    }

    fn plugin(&mut self, path: &Path) -> Result<(Digest, Signature)> {
        self.hold_cache()?;
        probe::probe(path, &mut self.runtime.files, &self.runtime.cache, &self.runtime.bell)
    }
}
