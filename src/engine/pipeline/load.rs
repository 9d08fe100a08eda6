//! From the text of a pipeline to its nodes.

use super::model::Pipeline;
use super::tables::surroundings::Surroundings;
use super::tables::{declare, document, problems};
use super::wire;
use crate::support::digest::Digest;
use std::path::{Path, PathBuf};
use sumflow_diagnostic::decode;
use sumflow_stage::{Error, Result};

/// Where a pipeline comes from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The pipeline file. With `text`, the file that the pipeline was made for.
    pub file: PathBuf,
    /// A generated pipeline, whose paths start at the current folder.
    pub text: Option<String>,
    /// Parameters set on the command line.
    pub params: Vec<(String, String)>,
}

impl Pipeline {
    /// Loads a pipeline whose path starts at the folder `here`.
    pub(crate) fn load(
        source: &Source,
        here: &Path,
        outside: &mut dyn Surroundings,
    ) -> Result<Self> {
        let shown = source.file.display().to_string();
        let unreadable = |error| Error::BadInput(format!("cannot read {shown}: {error}"));
        let file = here.join(&source.file).components().collect::<PathBuf>();
        let (folder, text) = match &source.text {
            Some(text) => (here.to_path_buf(), text.clone()),
            None => {
                let bytes = outside.files().read(&file).map_err(unreadable)?;
                let text =
                    decode(bytes).map_err(|reason| Error::BadInput(format!("{shown} {reason}")))?;
                (file.parent().unwrap_or(&file).into(), text)
            }
        };

        let mut build = || {
            let root = document::Item::parse(&text)?;
            let declared = declare::declare(&root, &source.params, &folder, outside)?;
            let problems = problems::find(&declared, &file, &folder, outside.files())?;
            let nodes = wire::wire(&declared.stages, &problems, outside.registry())?;
            Ok((nodes, problems.warnings))
        };
        let shown = if source.text.is_some() { "the standard pipeline" } else { &shown };
        let (nodes, warnings) = build().map_err(|f: document::Fault| f.render(shown, &text))?;
        let variant = source.text.as_ref().map(|text| Digest::of(text.as_bytes()).to_string());
        Ok(Self {
            owner: (file, variant.unwrap_or_default()),
            folder,
            nodes,
            warnings,
            entire: true,
        })
    }
}
