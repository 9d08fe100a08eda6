//! Performing one task, in whatever process: fetch the inputs, run the code, store the output.

pub(crate) mod command;
pub(crate) mod file;
mod plugin;

use crate::cache::{Cache, Record};
use crate::files::{Read, State};
use crate::order::sort_topologically;
use crate::report::{Failure, Report};
use crate::task::{Code, Task};
use std::collections::HashMap;
use std::io;
use std::path::Path;
use sumflow_stage::{Context, Encoded, Erased, Error, File, Host, Output, Registry, Result};

/// A task in progress.
struct Work<'a> {
    task: &'a Task,
    registry: &'a Registry,
    cache: &'a Cache,
    on_read: &'a mut dyn FnMut(&Read),
    reads: Vec<Read>,
    rewritten: Vec<Read>,
    warnings: Vec<String>,
}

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
            code if *code == file::CODE => self.run(&Erased::of::<file::ReadFile>(), inputs),
            code if *code == command::CODE => command::run(self, &inputs)?.into_encoded(),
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

    /// Records that the output depends on a file in this state.
    fn depend(&mut self, path: &Path, state: State) {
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

/// Refuses an output that the scheduler could not finish: it would wait for ever.
fn check_shape(output: &Encoded, parts: bool) -> Result<()> {
    let fail = |what: String| Err(Error::Failed(format!("the stage emitted {what}")));
    if !parts {
        return match &output[..] {
            [whole] if whole.name.is_empty() && whole.depends_on.is_empty() => Ok(()),
            [_] => fail("a part, but its signature promises a whole artifact".into()),
            _ => fail(format!("{} artifacts instead of one", output.len())),
        };
    }
    let mut index = HashMap::new();
    for (at, part) in output.iter().enumerate() {
        if part.name.is_empty() {
            return fail("a part without a name".into());
        }
        if index.insert(&part.name, at).is_some() {
            return fail(format!("two parts named `{}`", part.name));
        }
    }
    let mut names = output.iter().flat_map(|part| &part.depends_on);
    if let Some(name) = names.find(|name| !index.contains_key(name)) {
        return fail(format!("no part `{name}`, on which another part depends"));
    }
    let below = |at: usize| output[at].depends_on.iter().map(|n| index[n]).collect();
    match sort_topologically(output.len(), below) {
        Ok(_) => Ok(()),
        Err(cycle) => fail(format!(
            "parts that depend on each other in a cycle, through `{}`",
            output[cycle[0]].name
        )),
    }
}
