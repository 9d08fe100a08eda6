//! The layout of the source. Cargo refuses crates that import each other; this does so for folders.

use crate::support::{files_below, repository};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn crates() -> Vec<PathBuf> {
    let below_src =
        fs::read_dir(repository().join("src")).unwrap().map(|entry| entry.unwrap().path());
    below_src.chain(["stages", "plugins/stage"].map(|name| repository().join(name))).collect()
}

/// The full paths in a tree such as `a::{b, c::d}`.
fn paths(tree: &str) -> Vec<Vec<String>> {
    let (mut found, mut path, mut depths) = (Vec::new(), Vec::new(), vec![0]);
    let spaced =
        tree.replace("::", " ").replace(['{'], " { ").replace('}', " , } ").replace(',', " , ");
    for token in spaced.split_whitespace().chain([","]) {
        match token {
            "{" => depths.push(path.len()),
            "}" => {
                depths.pop();
                path.truncate(*depths.last().unwrap());
            }
            "," if path.len() > *depths.last().unwrap() => {
                found.push(path.clone());
                path.truncate(*depths.last().unwrap());
            }
            "," => (),
            name => path.push(name.to_owned()),
        }
    }
    found
}

/// The paths that a file's statements with this beginning name.
fn statements(file: &Path, beginning: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(file).unwrap_or_default();
    let trees = text.split(beginning).skip(1).filter(|rest| !rest.starts_with('='));
    let trees = trees.map(|rest| rest.split(';').next().unwrap());
    trees.flat_map(paths).collect()
}

/// The folder that defines what a path names. A re-export is followed to its source.
fn home(root: &Path, mut folder: PathBuf, path: &[String]) -> PathBuf {
    for name in path {
        let exports = ["lib.rs", "mod.rs"].map(|file| statements(&folder.join(file), "pub use "));
        match name.as_str() {
            "crate" => folder = root.into(),
            "super" => drop(folder.pop()),
            _ if folder.join(name).is_dir() => folder.push(name),
            _ if folder.join(format!("{name}.rs")).exists() => break,
            _ => match exports.concat().iter().find(|export| export.last() == Some(name)) {
                Some(export) => return home(root, folder, &export[..export.len() - 1]),
                None => break,
            },
        }
    }
    folder
}

/// For each folder of a crate, the others that it imports.
fn imports(root: &Path) -> BTreeMap<PathBuf, BTreeSet<PathBuf>> {
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for file in files_below(root) {
        let (folder, name) = (file.parent().unwrap(), file.file_name().unwrap());
        let is_source = file.extension().is_some_and(|extension| extension == "rs");
        if !is_source || name == "lib.rs" || name == "main.rs" || name == "tests.rs" {
            continue;
        }
        let module = if name == "mod.rs" { folder.into() } else { file.with_extension("") };
        let own = statements(&file, "\nuse ")
            .into_iter()
            .filter(|path| ["crate", "super"].contains(&&*path[0]));
        let others =
            own.map(|path| home(root, module.clone(), &path)).filter(|other| other != folder);
        imports.entry(folder.into()).or_default().extend(others);
    }
    imports
}

/// The folders that are left once those that import nothing are taken away, again and again.
fn tangle(root: &Path) -> Vec<PathBuf> {
    let mut imports = imports(root);
    while let Some((lowest, _)) =
        imports.iter().find(|(_, others)| !others.iter().any(|other| imports.contains_key(other)))
    {
        imports.remove(&lowest.clone());
    }
    imports.into_keys().collect()
}

#[test]
fn no_folders_import_one_another() {
    assert_eq!(
        crates().iter().flat_map(|root| tangle(root)).collect::<Vec<_>>(),
        [""; 0].map(PathBuf::from)
    );
}

#[test]
fn a_circle_through_a_re_export_is_seen() {
    let project = crate::support::Project::new();
    project.write("lib.rs", "pub use low::one::{One, Two};");
    project.write("low/one.rs", "\nuse crate::high::three::Three;");
    project.write("high/three.rs", "\nuse crate::{Two, high};");
    assert_eq!(tangle(&project.path("")).len(), 2);
}

#[test]
fn no_folder_has_more_than_a_dozen_files() {
    let mut counts = BTreeMap::<_, usize>::new();
    for file in crates().iter().flat_map(|root| files_below(root)) {
        *counts.entry(file.parent().unwrap().to_owned()).or_default() += 1;
    }
    counts.retain(|_, count| *count > 12);
    assert_eq!(counts, BTreeMap::new());
}
