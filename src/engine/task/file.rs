//! The `file` stage.

use super::definition::Code;
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, File, Result, Stage};

pub(crate) const CODE: Code = Code::File { version: ReadFile::VERSION };

pub(crate) struct ReadFile;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    file: String,
}

impl Stage for ReadFile {
    const NAME: &str = "file";
    const SUMMARY: &str = "Reads a file as it is";
    const INPUTS: &[&str] = &[];
    type Inputs = ();
    type Options = Options;
    type Output = File;

    fn run((): (), Options { file }: Options, context: &mut Context) -> Result<File> {
        if file.is_empty() {
            return Err(Error::bad_input("the option `file` is missing"));
        }
        let unreadable = |error| Error::BadInput(format!("cannot read {file}: {error}"));
        context.read(&file).map(File::new).map_err(unreadable)
    }
}
