//! The `command` stage, as a pipeline declares it: its version, options and signature.

use super::definition::Code;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::os::unix::fs::PermissionsExt;
use std::{env, fs};
use sumflow_stage::{Artifact, Error, File, Result, Signature};

/// Raise the version with any change to what a program sees, or to what is kept of its output.
const VERSION: u32 = 1;
pub(crate) const CODE: Code = Code::Command { version: VERSION };

pub(crate) const NAME: &str = "command";

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    pub program: String,
    pub args: Vec<String>,
    /// The input that the program gets on standard input.
    pub stdin: Option<String>,
    /// Further files that the program reads.
    pub files: Vec<String>,
}

/// Its inputs are whatever a pipeline wires to it.
pub(crate) fn signature() -> Signature {
    let defaults = serde_json::to_value(Options::default()).and_then(serde_json::from_value);
    Signature {
        name: NAME.into(),
        version: VERSION,
        summary: "Runs a program on inputs of any name and type, given as files of text".into(),
        output: File::TYPE.into(),
        options: defaults.unwrap_or_default(),
        ..Signature::default()
    }
}

pub(crate) fn check(options: &Map<String, Value>) -> Result<()> {
    Options::deserialize(options).map(drop).map_err(Error::bad_input)
}

/// The program's path. It goes into the key, so that another `PATH` cannot serve old results.
pub(crate) fn locate(program: &str) -> Option<String> {
    if program.contains('/') {
        return Some(program.into());
    }
    let runnable = |file: fs::Metadata| file.is_file() && file.permissions().mode() & 0o111 != 0;
    env::split_paths(&env::var_os("PATH")?)
        .filter_map(|folder| std::path::absolute(folder.join(program)).ok())
        .find(|path| path.metadata().is_ok_and(runnable))
        .and_then(|path| path.into_os_string().into_string().ok())
}
