//! The tables of a pipeline file, each checked on its own.

use super::document::{Checked, Fault, Item, Word, entries};
use super::surroundings::{Surroundings, signatures};
use super::template::Params;
use super::{limits, resources};
use crate::task::definition::{Code, Entry, Limits};
use crate::task::resources::Resources;
use crate::task::{command, file};
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use sumflow_stage::{Erased, Error, Mode, Port, Result, Signature};

/// The version of the file format that this release reads.
const VERSION: u64 = 1;

pub(crate) struct Declared {
    pub problems: Option<Item>,
    pub stages: Vec<Stage>,
}

/// One table under `[stages]`.
pub(crate) struct Stage {
    pub name: Word,
    /// With an error here, the signature only mirrors the table.
    pub code: Result<Code>,
    pub signature: Signature,
    /// For each input of the signature, what the table wires to it.
    pub inputs: Vec<Vec<Word>>,
    /// All of them, perhaps with marks.
    pub options: Value,
    pub write: Option<Word>,
    pub limits: Limits,
    pub resources: Arc<Resources>,
}

struct Declarer<'a> {
    params: Params,
    /// The marks that options and paths may hold.
    marks: Vec<String>,
    limits: Limits,
    resources: Arc<Resources>,
    known: Vec<Signature>,
    folder: &'a Path,
    outside: &'a mut dyn Surroundings,
}

pub(crate) fn declare(
    root: &Item,
    overrides: &[(String, String)],
    folder: &Path,
    outside: &mut dyn Surroundings,
) -> Checked<Declared> {
    check_kind_of_file(root)?;
    let [_, params, problems, limits, slurm, stages] =
        root.fields(["version", "params", "problems", "limits", "slurm", "stages"])?;
    let params = Params::new(params, overrides)?;
    let problems = problems.map(|table| params.expand(table, &[])).transpose()?;
    let marks = problems.iter().flat_map(|_| ["problem", "problem_file"]);
    let mut declarer = Declarer {
        limits: limits::read(limits, Limits::default(), &params)?,
        resources: resources::read(slurm, &Arc::default(), &params)?,
        params,
        marks: marks.map(String::from).collect(),
        known: signatures(outside.registry()),
        folder,
        outside,
    };
    let stages = entries(stages)?.iter();
    let stages = stages.map(|(name, table)| declarer.stage(name, table));
    let stages = stages.collect::<Checked<Vec<_>>>()?;
    if stages.is_empty() {
        let help =
            "declare each as `[stages.NAME]`; `sumflow init` writes a pipeline to start from";
        return Err(root.fault("the pipeline has no stages").help(help));
    }
    Ok(Declared { problems, stages })
}

/// Catches a later format, and a problem file, before their keys are called misspelt.
fn check_kind_of_file(root: &Item) -> Checked<()> {
    let entries = root.entries()?;
    let find = |key: &str| entries.iter().find(|entry| entry.0.text == key);
    if let Some((_, version)) = find("version").filter(|entry| entry.1.json() != VERSION) {
        return Err(version.fault(format!("this release reads pipelines of version {VERSION}")));
    }
    match (find("order"), find("stages")) {
        (Some((key, _)), None) => Err(key
            .fault("this looks like a problem file, not a pipeline")
            .help("`sumflow solve` takes a problem, and `sumflow init` writes a pipeline for it")),
        _ => Ok(()),
    }
}

fn check_name(name: &Word) -> Checked<()> {
    let allowed = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    if name.text.is_empty() || !name.text.chars().all(allowed) {
        return Err(name.fault("a name consists of letters, digits, `_` and `-`"));
    }
    Ok(())
}

impl Declarer<'_> {
    fn word(&self, item: &Item) -> Checked<Word> {
        self.params.expand(item, &[])?.word()
    }

    fn stage(&mut self, name: &Word, table: &Item) -> Checked<Stage> {
        check_name(name)?;
        let [kind, plugin, inputs, options, write, limits, slurm] =
            table.fields(["use", "plugin", "inputs", "options", "write", "limits", "slurm"])?;
        let (code, signature) = match (kind, plugin) {
            (Some(_), Some(plugin)) => {
                return Err(plugin.fault("a stage has either `use` or `plugin`"));
            }
            (None, Some(plugin)) => self.plugin(&self.word(plugin)?)?,
            (Some(kind), None) => self.built_in(&self.word(kind)?)?,
            (None, None) => self.built_in(name).map_err(|fault| {
                fault.help("a table with a name of your own needs `use` or `plugin`")
            })?,
        };
        let marks = [&self.marks[..], &["part".into()]].concat();
        let write = write.map(|path| self.params.expand(path, &marks)?.word());
        let mut stage = Stage {
            name: name.clone(),
            code,
            signature,
            inputs: Vec::new(),
            options: Value::Null,
            write: write.transpose()?,
            limits: limits::read(limits, self.limits, &self.params)?,
            resources: resources::read(slurm, &self.resources, &self.params)?,
        };
        self.inputs(&mut stage, entries(inputs)?)?;
        if stage.code.is_ok() {
            stage.options = self.options(&stage, entries(options)?)?.into();
        }
        Ok(stage)
    }

    fn built_in(&self, kind: &Word) -> Checked<(Result<Code>, Signature)> {
        let at = kind.among("stage", self.known.iter().map(|s| s.name.as_str()))?;
        let registry = self.outside.registry();
        let code = match registry.stage(&kind.text) {
            Some(stage) => Code::BuiltIn {
                stage: kind.text.clone(),
                version: stage.signature.version,
                release: registry.fingerprint().into(),
            },
            None if kind.text == command::NAME => command::CODE,
            None => file::CODE,
        };
        Ok((Ok(code), self.known[at].clone()))
    }

    /// A plugin that does not load fails its own task, and the rest of the pipeline runs.
    fn plugin(&mut self, path: &Word) -> Checked<(Result<Code>, Signature)> {
        let file = library_file(self.folder.join(&path.text));
        let (library, signature) = match self.outside.plugin(&file) {
            Ok(loaded) => loaded,
            Err(error) => {
                let error = format!("cannot load the plugin {}: {error}", path.text);
                return Ok((Err(Error::Failed(error)), Signature::default()));
            }
        };
        let output = self.outside.registry().artifact(&signature.output);
        if let Some(sealed) = output.filter(|output| output.sealed) {
            let message = format!("a plugin may not produce a `{}`", sealed.name);
            let help = "verification trusts this type, so only built-in stages make it";
            return Err(path.fault(message).help(help));
        }
        let entry = Entry::Run;
        Ok((Ok(Code::Plugin { library, entry }), signature))
    }

    fn inputs(&self, stage: &mut Stage, given: &[(Word, Item)]) -> Checked<()> {
        let takes_any = !stage.code.as_ref().is_ok_and(|code| *code != command::CODE);
        let ports = &mut stage.signature.inputs;
        stage.inputs = vec![Vec::new(); ports.len()];
        for (name, sources) in given {
            let sources = self.params.expand(sources, &[])?.words()?;
            if takes_any {
                check_name(name)?;
                let single = matches!(&sources[..], [one] if !one.text.contains('@'));
                ports.push(Port {
                    name: name.text.clone(),
                    artifact: String::new(),
                    mode: if single { Mode::One } else { Mode::Many },
                });
                stage.inputs.push(Vec::new());
            }
            let at = name.among("input", ports.iter().map(|port| port.name.as_str()))?;
            if ports[at].mode == Mode::Below {
                return Err(name.fault("this input is the stage's own output; leave it out"));
            }
            stage.inputs[at] = sources;
        }
        let needed = |port: &Port| matches!(port.mode, Mode::One | Mode::Parts);
        let mut wired = ports.iter().zip(&stage.inputs);
        match wired.find(|(port, sources)| needed(port) && sources.is_empty()) {
            None => Ok(()),
            Some((Port { name, artifact, .. }, _)) => Err(stage
                .name
                .fault(format!("the input `{name}`, of type `{artifact}`, is not wired"))
                .help(format!("add `{name} = \"STAGE\"` to this stage's `inputs`"))),
        }
    }

    fn options(&self, stage: &Stage, given: &[(Word, Item)]) -> Checked<Map<String, Value>> {
        let is_command = stage.code == Ok(command::CODE);
        let check = match &stage.code {
            Ok(Code::BuiltIn { stage, .. }) => {
                self.outside.registry().stage(stage).map(|s| s.check)
            }
            Ok(Code::File { .. }) => Some(Erased::of::<file::ReadFile>().check),
            Ok(Code::Command { .. }) => Some(command::check as _),
            _ => None,
        };
        let inputs = stage.signature.inputs.iter().map(|port| port.name.as_str());
        let mut options = stage.signature.options.clone();
        for (name, value) in given {
            name.among("option", options.keys().map(String::as_str))?;
            let mut marks = self.marks.clone();
            if is_command && name.text == "args" {
                marks.extend(inputs.clone().map(|name| format!("in.{name}")));
                marks.push("out".into());
            }
            let value = self.params.expand(value, &marks)?;
            if is_command && name.text == "stdin" {
                value.word()?.among("input", inputs.clone())?;
            }
            options.insert(name.text.clone(), value.json());
            let invalid = |error| value.fault(format!("option `{}`: {error}", name.text));
            check.map_or(Ok(()), |check| check(&options).map_err(invalid))?;
        }
        if is_command {
            locate_program(&mut options).ok_or_else(|| missing_program(stage))?;
        }
        Ok(options)
    }
}

fn locate_program(options: &mut Map<String, Value>) -> Option<()> {
    let program = options.get_mut("program")?;
    let name = program.as_str().filter(|name| !name.is_empty())?;
    // One that is not on PATH fails its task, like a plugin that does not load.
    if let Some(path) = command::locate(name) {
        *program = path.into();
    }
    Some(())
}

fn missing_program(stage: &Stage) -> Fault {
    stage.name.fault("a command needs the option `program`")
}

/// A missing library with another system's suffix stands for this system's, so that one pipeline
/// serves on Linux and on macOS.
fn library_file(named: PathBuf) -> PathBuf {
    let is_library = named.extension().is_some_and(|suffix| suffix == "so" || suffix == "dylib");
    match is_library && !named.exists() {
        true => named.with_extension(std::env::consts::DLL_EXTENSION),
        false => named,
    }
}
