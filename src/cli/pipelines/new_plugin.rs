//! `sumflow new-plugin`

use crate::terminal::exit::{self, Exit};
use crate::terminal::files;
use std::fs;
use std::path::{Path, PathBuf};
use sumflow_stage::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// The folder to make; its name is the crate's and the stage's
    folder: PathBuf,
    /// Sumflow's source, as a folder or a git URL [default: the folder that this was built from]
    #[arg(long, value_name = "FOLDER|URL")]
    source: Option<String>,
}

pub fn run(Args { folder, source }: Args) -> Exit {
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.chars().all(allowed) {
        return Err(Error::BadInput(format!(
            "`{name}` is no crate name: start with a letter, and use letters, digits, `-` and `_`"
        )));
    }
    let shown = folder.display();
    if folder.exists() && !fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(Error::BadInput(format!("{shown} exists, and is no empty folder")));
    }
    let sdk = dependency(source.as_deref().unwrap_or(env!("CARGO_MANIFEST_DIR")))?;
    let fill = |template: &str| template.replace("@NAME@", name).replace("@SDK@", &sdk);
    let files = [
        ("Cargo.toml", fill(include_str!("../../../plugins/template/Cargo.toml.in"))),
        ("src/lib.rs", fill(include_str!("../../../plugins/template/lib.rs.in"))),
        (".gitignore", "/target\n".into()),
        // The same versions of everything, and a FLINT that can be linked into a library.
        ("Cargo.lock", include_str!("../../../Cargo.lock").into()),
        (".cargo/config.toml", include_str!("../../../.cargo/config.toml").into()),
        (".cargo/flint.site", include_str!("../../../.cargo/flint.site").into()),
    ];
    for (file, text) in files {
        files::write(&folder.join(file), text)?;
    }
    let library = format!("lib{}{}", name.replace('-', "_"), std::env::consts::DLL_SUFFIX);
    exit::tell(format!(
        "made {shown}; run `cargo build --release` in it, then replace `use = \"uncouple\"` by\n\
         plugin = {:?}",
        folder.join("target/release").join(library)
    ));
    Ok(0)
}

/// Where Cargo finds the SDK.
fn dependency(source: &str) -> Result<String> {
    let quote = |text: &str| serde_json::Value::from(text).to_string();
    if source.contains("://") {
        return Ok(format!("git = {}", quote(source)));
    }
    match Path::new(source).join("plugins/sdk").canonicalize() {
        Ok(sdk) => Ok(format!("path = {}", quote(&sdk.to_string_lossy()))),
        Err(_) => Err(Error::BadInput(format!(
            "sumflow's source is not in {source}\nhelp: `--source` takes a checkout or a git URL"
        ))),
    }
}
