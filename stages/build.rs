//! Fingerprints all source that a built-in stage can run. The fingerprint is in every cache key,
//! so a changed algorithm never serves old results, whether or not a version was raised.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut roots = [".", "../plugins/stage", "../Cargo.lock"].map(PathBuf::from).to_vec();
    let below_the_stages =
        |path: &PathBuf| !["cli", "engine", "python"].iter().any(|it| path.ends_with(it));
    roots.extend(entries("../src")?.into_iter().filter(below_the_stages));

    // This hasher may differ between compilers, which only costs a rerun.
    let mut hasher = DefaultHasher::new();
    for root in roots.iter().filter(|root| root.exists()) {
        println!("cargo::rerun-if-changed={}", root.display());
        absorb(root, &mut hasher)?;
    }
    let fingerprint = hasher.finish();
    println!("cargo::rustc-env=SUMFLOW_FINGERPRINT={fingerprint:016x}");
    Ok(())
}

fn entries(folder: impl AsRef<Path>) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn absorb(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_dir() {
        for entry in entries(path)? {
            absorb(&entry, hasher)?;
        }
    } else if path.is_file() {
        (path, fs::read(path)?).hash(hasher);
    }
    Ok(())
}
