//! What a pipeline file can refer to: stages, files and plugins.

use crate::support::digest::Digest;
use crate::support::files::Files;
use crate::task::{command, file};
use std::path::Path;
use sumflow_stage::{Erased, Registry, Result, Signature};

/// What loading needs from outside.
pub(crate) trait Surroundings {
    fn registry(&self) -> &Registry;
    fn files(&mut self) -> &mut Files;
    fn plugin(&mut self, path: &Path) -> Result<(Digest, Signature)>;
}

/// Every stage that `use` can name: the registry's, then the engine's own.
pub fn signatures(registry: &Registry) -> Vec<Signature> {
    let built_in = registry.stages().iter().map(|s| s.signature.clone());
    let own = [Erased::of::<file::ReadFile>().signature, command::signature()];
    built_in.chain(own).collect()
}
