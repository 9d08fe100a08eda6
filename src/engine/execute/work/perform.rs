//! Performing one task, in whatever process: fetch the inputs, run the code, store the output.

use super::host::Work;
use super::shape::check_shape;
use super::{command, plugin};
use crate::cache::store::Cache;
use crate::support::files::Read;
use crate::task::command::CODE as COMMAND;
use crate::task::definition::{Code, Task};
use crate::task::file::{CODE as FILE, ReadFile};
use crate::task::report::{Failure, Record, Report};
use sumflow_stage::{Context, Encoded, Erased, Error, File, Output, Registry, Result};

/// Performs a task on this thread, and files its output in the cache.
pub fn perform(
    task: &Task,
    registry: &Registry,
    cache: &Cache,
    on_read: &mut dyn FnMut(&Read),
) -> Report {
    let mut work = Work {
        task,
        registry,
        cache,
        on_read,
        reads: Vec::new(),
        rewritten: Vec::new(),
        warnings: Vec::new(),
    };
    Report {
        outcome: work.finish().map_err(Failure::Stage),
        reads: work.reads,
        rewritten: work.rewritten,
    }
}

impl Work<'_> {
    fn finish(&mut self) -> Result<Record> {
        let cache = self.cache;
        let inputs = self.task.inputs.iter().map(|input| {
            let parts = input.parts.iter();
            parts.map(|p| Ok(p.with(cache.get(p.value)?))).collect()
        });
        let output = self.compute(inputs.collect::<Result<_>>()?)?;
        let output = output.iter().map(|p| Ok(p.with(cache.put(&p.value)?)));
        let record = Record {
            output: output.collect::<Result<_>>()?,
            warnings: std::mem::take(&mut self.warnings),
        };
        cache.remember(self.task.key(), &self.reads, &record)?;
        Ok(record)
    }

    fn compute(&mut self, inputs: Vec<Encoded>) -> Result<Encoded> {
        let (task, registry) = (self.task, self.registry);
        registry.before_task();
        let other_release =
            || Error::failed("the task was planned by another release of sumflow than its worker");
        match &task.code {
            Code::BuiltIn { release, .. } | Code::Show { release, .. }
                if release != registry.fingerprint() =>
            {
                Err(other_release())
            }
            Code::BuiltIn { stage, .. } => {
                self.run(registry.stage(stage).ok_or_else(other_release)?, inputs)
            }
            Code::Show { artifact, .. } => {
                let show = registry.artifact(artifact).ok_or_else(other_release)?.show;
                let texts = inputs.iter().flatten().map(|part| show(&part.value));
                let mut text = texts.collect::<Result<String>>()?;
                if !text.ends_with('\n') {
                    text.push('\n');
                }
                File::new(text).into_encoded()
            }
            code if *code == FILE => self.run(&Erased::of::<ReadFile>(), inputs),
            code if *code == COMMAND => command::run(self, &inputs)?.into_encoded(),
            Code::File { .. } | Code::Command { .. } => Err(other_release()),
            Code::Plugin { library, entry } => plugin::run(self, *library, *entry, &inputs),
        }
    }

    fn run(&mut self, stage: &Erased, inputs: Vec<Encoded>) -> Result<Encoded> {
        let options = serde_json::from_str(&self.task.options).map_err(Error::failed)?;
        let output = (stage.run)(inputs, &options, &mut Context::new(self))?;
        check_shape(&output, stage.signature.parts)?;
        Ok(output)
    }
}
