//! The `command` stage: runs an outside program on files, with no shell between.
//!
//! A change to what the program sees, or to what is kept, needs a new version in `task::command`.

use super::host::Work;
use crate::cache::store;
use crate::support::atomic;
use crate::support::files::{Read, State};
use crate::support::process::{describe_exit, log_tail};
use crate::task::command::Options;
use crate::task::marks::{MARK, mark};
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};
use sumflow_stage::{Artifact, Encoded, Error, File, Result};

pub(super) fn run(work: &mut Work, inputs: &[Encoded]) -> Result<File> {
    let options: Options = serde_json::from_str(&work.task.options).map_err(Error::failed)?;
    let folder = &work.task.folder;
    // A change during one attempt is someone's edit. During both, it is the program's own doing.
    for _ in 0..2 {
        work.reads.clear();
        work.warnings.clear();
        let arguments = options.args.iter().filter(|a| folder.join(a).is_file());
        let program = [&options.program].into_iter();
        for name in program.chain(&options.files).chain(arguments) {
            work.depend(Path::new(name), State::of(&folder.join(name)));
        }
        let output = attempt(work, &options, inputs);
        let changed = work.reads.iter().filter_map(|Read { path, state: old }| {
            let (state, path) = (State::of(&folder.join(path)), path.clone());
            (state != *old).then_some(Read { path, state })
        });
        work.rewritten = changed.collect();
        if work.rewritten.is_empty() {
            return output;
        }
    }
    Err(Error::Failed(format!(
        "{} changes while the command runs\nhelp: a command must not write to a file that it is \
         given; let it write to ${{out}}",
        work.rewritten[0].path.display()
    )))
}

fn attempt(work: &mut Work, options: &Options, inputs: &[Encoded]) -> Result<File> {
    let (program, folder, cache) = (&options.program, &work.task.folder, work.cache);
    if !program.contains('/') {
        return Err(Error::Failed(format!("no program `{program}` is on PATH")));
    }
    if let Some(name) = options.files.iter().find(|f| !folder.join(f).is_file()) {
        return Err(Error::BadInput(format!("there is no file {name}")));
    }
    let trouble = |error: io::Error| store::trouble(cache.root(), &error);
    let scratch = cache.scratch();
    let scratch = atomic::within(&scratch, || tempfile::tempdir_in(&scratch)).map_err(trouble)?;
    let [out, stdout, stderr] = ["out", "stdout", "stderr"].map(|name| scratch.path().join(name));

    let mut paths = HashMap::from([("out".to_string(), vec![out.clone()])]);
    for (input, parts) in work.task.inputs.iter().zip(inputs) {
        let files = paths.entry(format!("in.{}", input.name)).or_default();
        for (at, part) in parts.iter().enumerate() {
            let path = scratch.path().join(format!("{}.{at}", input.name));
            fs::write(&path, File::decode(&part.value)?.bytes).map_err(trouble)?;
            files.push(path);
        }
    }
    let stdin = match &options.stdin {
        None => Stdio::null(),
        Some(name) => {
            let path = only(&paths, &format!("in.{name}"))?;
            fs::File::open(path).map_err(trouble)?.into()
        }
    };
    let mut command = Command::new(folder.join(program));
    for argument in &options.args {
        command.args(expand(argument, &paths)?);
    }
    let status = command
        .current_dir(folder)
        .stdin(stdin)
        .stdout(fs::File::create(&stdout).map_err(trouble)?)
        .stderr(fs::File::create(&stderr).map_err(trouble)?)
        .status()
        .map_err(|error| Error::Failed(format!("cannot start {program}: {error}")))?;

    if !status.success() {
        // FORM, for one, explains itself on standard output.
        let said = last_lines(&stderr).or_else(|| last_lines(&stdout));
        let (how, said) = (describe_exit(status), said.unwrap_or_default());
        return Err(Error::Failed(format!("{program} {how}{said}")));
    }
    let said = last_lines(&stderr).map(|said| format!("{program} says{said}"));
    work.warnings.extend(said);
    let marked = mark("out");
    let named = options.args.iter().any(|a| a.contains(&marked));
    let bytes = fs::read(if named { out } else { stdout });
    let unwritten = |error| Error::Failed(format!("{program} did not write ${{out}}: {error}"));
    bytes.map(File::new).map_err(unwritten)
}

type Paths = HashMap<String, Vec<PathBuf>>;

fn only<'a>(paths: &'a Paths, name: &str) -> Result<&'a PathBuf> {
    match paths.get(name).map(Vec::as_slice) {
        Some([path]) => Ok(path),
        _ => Err(Error::BadInput(format!(
            "${{{name}}} is not exactly one file, so it must be an argument by itself"
        ))),
    }
}

/// An argument with its marks replaced. A mark that stands alone may give several arguments.
fn expand(argument: &str, paths: &Paths) -> Result<Vec<OsString>> {
    let pieces: Vec<&str> = argument.split(MARK).collect();
    if let ["", name, ""] = pieces[..]
        && let Some(files) = paths.get(name)
    {
        return Ok(files.iter().map(OsString::from).collect());
    }
    let mut expanded = OsString::new();
    for (at, piece) in pieces.into_iter().enumerate() {
        match at % 2 {
            0 => expanded.push(piece),
            _ => expanded.push(only(paths, piece)?),
        }
    }
    Ok(vec![expanded])
}

/// The end of a log as the rest of a sentence, unless it is blank.
fn last_lines(log: &Path) -> Option<String> {
    let tail = log_tail(log, 2000);
    let lines: Vec<&str> = tail.trim().lines().collect();
    let lines = &lines[lines.len().saturating_sub(10)..];
    (!lines.is_empty()).then(|| format!(":\n  {}", lines.join("\n  ")))
}
