//! The table `[problems]`: which files are a project's problems, and which use which.

use super::declare::Declared;
use super::document::{Checked, Word, entries};
use crate::support::files::Files;
use crate::support::search::Glob;
use crate::task::marks::{MARK, mark};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;

pub(crate) struct Problem {
    pub name: String,
    /// From the pipeline's folder.
    pub file: String,
    /// The problems whose results it uses.
    pub uses: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Problems {
    /// Whether the pipeline has the table at all.
    pub declared: bool,
    /// In the order of their names.
    pub all: Vec<Problem>,
    pub warnings: Vec<String>,
}

impl Problems {
    pub fn named(&self, name: &Word) -> Checked<usize> {
        let sorted = self.all.binary_search_by(|problem| problem.name.cmp(&name.text));
        sorted.or_else(|_| name.among("problem", self.all.iter().map(|p| p.name.as_str())))
    }
}

pub(crate) fn find(
    declared: &Declared,
    pipeline: &Path,
    folder: &Path,
    files: &mut Files,
) -> Checked<Problems> {
    let mut problems = Problems::default();
    let Some(table) = &declared.problems else {
        return Ok(problems);
    };
    problems.declared = true;
    let [patterns, uses] = table.fields(["glob", "uses"])?;
    let patterns = patterns.ok_or_else(|| table.fault("[problems] needs a `glob`"))?;
    let excluded = own_files(declared, pipeline, folder);

    let mut found = BTreeMap::new();
    for pattern in patterns.words()? {
        let glob = Glob::new(folder, &pattern.text, excluded.clone())
            .map_err(|error| pattern.fault(format!("malformed pattern: {}", error.msg)))?;
        let root = glob.root.clone();
        let matches = files.glob(glob);
        if matches.is_empty() {
            problems.warnings.push(format!("no file matches `{}`", pattern.text));
        }
        for path in matches {
            let file = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().into_owned();
            let name = problem_name(path.strip_prefix(&root).unwrap_or(&path), &pattern.text);
            if let Some(other) = found.insert(name.clone(), file.clone()).filter(|o| *o != file) {
                return Err(pattern.fault(format!("{other} and {file} are both named `{name}`")));
            }
        }
    }
    let problem = |(name, file)| Problem { name, file, uses: Vec::new() };
    problems.all = found.into_iter().map(problem).collect();

    for (user, used) in entries(uses)? {
        let user = problems.named(user)?;
        let used = used.words()?.into_iter().map(|name| problems.named(&name));
        problems.all[user].uses = used.collect::<Checked<_>>()?;
    }
    Ok(problems)
}

/// The part of the path that varies: `box` for `box.toml`, and for `box/problem.toml` if the
/// pattern spells out that file name.
fn problem_name(below_root: &Path, pattern: &str) -> String {
    let spelt_out = below_root.file_name() == Path::new(pattern).file_name();
    let name = match below_root.parent() {
        Some(parent) if spelt_out && parent != Path::new("") => parent.into(),
        _ => below_root.with_extension(""),
    };
    name.to_string_lossy().into_owned()
}

/// The pipeline file, and anything that it could write.
fn own_files(declared: &Declared, pipeline: &Path, folder: &Path) -> Vec<glob::Pattern> {
    let outputs = declared.stages.iter().filter_map(|stage| stage.write.as_ref());
    let paths = outputs.map(|path| folder.join(&path.text)).chain([pipeline.into()]);
    let patterns = paths.filter_map(|path| {
        let path: std::path::PathBuf = path.components().collect();
        let path = path.to_string_lossy();
        let literals: Vec<_> = path.split(MARK).step_by(2).map(glob::Pattern::escape).collect();
        glob::Pattern::new(&literals.join("?*")).ok()
    });
    patterns.collect()
}

/// `text` with the marks of the problem filled in.
pub(crate) fn fill(text: &str, problem: Option<&Problem>) -> String {
    let Some(Problem { name, file, .. }) = problem else {
        return text.into();
    };
    let pieces = text.split(MARK).enumerate().map(|(at, piece)| match (at % 2, piece) {
        (0, _) => piece.to_string(),
        (_, "problem") => name.clone(),
        (_, "problem_file") => file.clone(),
        _ => mark(piece),
    });
    pieces.collect()
}

/// [`fill`], for every string in `value`.
pub(crate) fn for_problem(value: &Value, problem: Option<&Problem>) -> Value {
    match value {
        Value::String(text) => fill(text, problem).into(),
        Value::Array(items) => items.iter().map(|item| for_problem(item, problem)).collect(),
        Value::Object(entries) => {
            entries.iter().map(|(key, item)| (key, for_problem(item, problem))).collect()
        }
        _ => value.clone(),
    }
}
