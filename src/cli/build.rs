//! Lists the examples under `pipelines/` for `sumflow example` to embed, and notes
//! whether FLINT was compiled for AVX2.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=pipelines");
    println!("cargo::rustc-env=FLINT_HAS_FFT_SMALL={}", flint_has_fft_small());
    let mut table = String::new();
    for folder in entries(&std::path::absolute("pipelines")?)?.iter().filter(|path| path.is_dir()) {
        let files = files_below(folder)?;
        if files.iter().any(|file| reaches_outside(file)) {
            continue;
        }
        table +=
            &format!("Example {{ name: {:?}, files: &[", folder.file_name().unwrap_or_default());
        for file in &files {
            let name = file.strip_prefix(folder).unwrap_or(file);
            table += &format!("({name:?}, include_bytes!({file:?})),");
        }
        table += "] },\n";
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("examples.rs"), format!("&[{table}]"))
}

/// On x86-64, FLINT has this module exactly if it is compiled for AVX2.
fn flint_has_fft_small() -> bool {
    let headers = PathBuf::from(env::var_os("DEP_FLINT_INCLUDE_DIR").unwrap_or_default());
    let settings = fs::read_to_string(headers.join("flint/flint-config.h"));
    settings.is_ok_and(|text| text.contains("#define FLINT_HAVE_FFT_SMALL 1"))
}

/// What a folder holds, less what running an example leaves in it.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        if name != "out" && !name.as_encoded_bytes().starts_with(b".") {
            paths.push(folder.join(name));
        }
    }
    paths.sort();
    Ok(paths)
}

fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let below = |path: PathBuf| if path.is_dir() { files_below(&path) } else { Ok(vec![path]) };
    Ok(entries(folder)?.into_iter().map(below).collect::<io::Result<Vec<_>>>()?.concat())
}

/// An example that needs something built in the checkout is of no use without it.
fn reaches_outside(file: &Path) -> bool {
    fs::read_to_string(file).is_ok_and(|text| text.contains("../target/"))
}
