//! Runs pipelines of toy stages in this process, one task at a time in a seeded random order.

use crate::toys::registry;
use std::fs;
use std::time::Instant;
use sumflow_engine::{
    Bell, Cache, Digest, Engine, Event, Executor, Goal, Outcome, Source, Task, Update, perform,
};
use sumflow_stage::{Registry, Result};

struct Shuffler {
    registry: Registry,
    cache: Cache,
    tasks: Vec<Task>,
    random: fastrand::Rng,
    /// A task that runs only when nothing else can.
    last: &'static str,
}

impl Executor for Shuffler {
    fn submit(&mut self, tasks: Vec<Task>) {
        self.tasks.extend(tasks);
    }

    fn doubt_all(&mut self) {
        self.tasks.clear();
    }

    fn cancel(&mut self, key: Digest) {
        self.tasks.retain(|task| task.key() != key);
    }

    fn wait(&mut self, _: &Bell, _: Option<Instant>) -> Vec<(Digest, Update)> {
        self.random.shuffle(&mut self.tasks);
        self.tasks.sort_by_key(|task| task.name.to_string() != self.last);
        let task = self.tasks.pop().expect("the engine waits only for tasks that it submitted");
        let report = perform(&task, &self.registry, &self.cache, &mut |_| {});
        vec![(task.key(), Update::Finished(report))]
    }
}

pub struct Bench {
    pub folder: tempfile::TempDir,
    pub pipeline: String,
    pub release: &'static str,
    pub seed: u64,
    pub last: &'static str,
}

#[derive(Debug)]
pub struct Pass {
    /// In the order in which they ended.
    pub tasks: Vec<(String, Outcome)>,
    pub exit_code: u8,
}

impl Pass {
    pub fn sorted(&self, wanted: impl Fn(&Outcome) -> bool) -> Vec<&str> {
        let tasks = self.tasks.iter().filter(|task| wanted(&task.1));
        let mut names: Vec<_> = tasks.map(|task| task.0.as_str()).collect();
        names.sort();
        names
    }

    pub fn ran(&self) -> Vec<&str> {
        self.sorted(|outcome| matches!(outcome, Outcome::Ran(..)))
    }
}

impl Bench {
    pub fn new(pipeline: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { folder, pipeline: pipeline.into(), release: "first", seed: 0, last: "" }
    }

    pub fn run(&self, system: &str) -> Result<Pass> {
        let file = self.folder.path().join("pipeline.toml");
        fs::write(&file, &self.pipeline).unwrap();
        fs::write(self.folder.path().join("system"), system).unwrap();
        let cache = Cache::new(&self.folder.path().join("cache"))?;
        let executor = Box::new(Shuffler {
            registry: registry(self.release),
            cache: cache.clone(),
            tasks: Vec::new(),
            random: fastrand::Rng::with_seed(self.seed),
            last: self.last,
        });
        let mut engine = Engine::new(registry(self.release), cache, executor, Bell::default());
        let pipeline = engine.load(&Source { file, text: None, params: Vec::new() })?;
        let mut tasks = Vec::new();
        let summary = engine.run(&pipeline, Goal::Write, &mut |event| {
            if let Event::Ended(name, outcome) = event {
                tasks.push((name.to_string(), outcome.clone()));
            }
        })?;
        Ok(Pass { tasks, exit_code: summary.unwrap().exit_code })
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}
