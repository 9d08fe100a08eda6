//! The values that stages exchange.

use crate::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A value that stages exchange. Equal values must serialize to equal bytes (so hold no
/// `HashMap`), or what follows is rerun needlessly.
pub trait Artifact: Serialize + DeserializeOwned {
    /// The type's name in signatures and messages.
    const TYPE: &'static str;
    /// Whether only built-in stages may produce this type, because verification trusts it.
    const SEALED: bool = false;

    /// The text that `sumflow show` prints, in Mathematica syntax.
    fn show(&self) -> String;

    /// The bytes in the cache: postcard, unless overridden.
    fn encode(&self) -> Result<Vec<u8>> {
        postcard::to_stdvec(self)
            .map_err(|error| Error::Failed(format!("cannot encode a `{}`: {error}", Self::TYPE)))
    }

    /// The inverse of [`Self::encode`].
    fn decode(bytes: &[u8]) -> Result<Self> {
        let reason = match postcard::take_from_bytes(bytes) {
            Ok((value, [])) => return Ok(value),
            Ok(_) => "bytes are left over".to_string(),
            Err(error) => error.to_string(),
        };
        Err(Error::Failed(format!(
            "the artifact is no valid `{}` ({reason}); if a plugin is involved, rebuild it",
            Self::TYPE
        )))
    }
}

/// An [`Artifact`] type, as the engine sees it.
#[derive(Clone, Copy)]
pub struct ArtifactType {
    /// See [`Artifact::TYPE`].
    pub name: &'static str,
    /// See [`Artifact::SEALED`].
    pub sealed: bool,
    /// Decodes, to see that bytes are of this type.
    pub check: fn(&[u8]) -> Result<()>,
    /// Decodes and shows.
    pub show: fn(&[u8]) -> Result<String>,
}

impl ArtifactType {
    /// The description of `T`.
    pub fn of<T: Artifact>() -> Self {
        Self {
            name: T::TYPE,
            sealed: T::SEALED,
            check: |bytes| T::decode(bytes).map(drop),
            show: |bytes| Ok(T::decode(bytes)?.show()),
        }
    }
}

/// Plain bytes: what a pipeline writes, and what `solve` prints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct File {
    /// The contents.
    pub bytes: Vec<u8>,
    /// The exit code of a run that writes or prints this file.
    pub exit_code: u8,
}

impl File {
    /// A file that holds this text is written at the end of each pass, with the text replaced by
    /// JSON: `{"watch": false, "stages": [{"name", "inputs", "ran", "cached", "failed", "seconds"}]}`.
    pub const PASS_FIGURES: &str = "/*sumflow:pass*/null";

    /// A file with exit code 0.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self::with_exit_code(bytes, 0)
    }

    /// A file that carries a verdict.
    pub fn with_exit_code(bytes: impl Into<Vec<u8>>, exit_code: u8) -> Self {
        let bytes = bytes.into();
        Self { bytes, exit_code }
    }
}

// The exit code and then the contents, so that a plugin in C needs no decoder.
impl Artifact for File {
    const TYPE: &'static str = "file";

    fn show(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    fn encode(&self) -> Result<Vec<u8>> {
        Ok([&[self.exit_code], &self.bytes[..]].concat())
    }

    fn decode(bytes: &[u8]) -> Result<Self> {
        match bytes {
            [exit_code @ 0..=5, contents @ ..] => Ok(Self::with_exit_code(contents, *exit_code)),
            _ => Err(Error::failed(
                "the artifact is no valid `file`: its first byte must be an exit code from 0 to 5",
            )),
        }
    }
}

/// A named piece of an output, cached on its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part<T> {
    /// Unique among its siblings, and not empty.
    pub name: String,
    /// The siblings that this part depends on. They may not form a cycle.
    pub depends_on: Vec<String>,
    /// The artifact.
    pub value: T,
}

impl<T> Part<T> {
    /// The same part with another value.
    pub fn with<U>(&self, value: U) -> Part<U> {
        Part { name: self.name.clone(), depends_on: self.depends_on.clone(), value }
    }

    /// The nameless part that stands for a whole artifact.
    pub fn whole(value: T) -> Self {
        Self { name: String::new(), depends_on: Vec::new(), value }
    }
}

/// As an output, splits the work into parts. As an input, gathers them in the order of emission.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts<T>(pub Vec<Part<T>>);

/// The stage's own outputs for the parts in the present part's [`Part::depends_on`], in that
/// order. Pipelines do not wire this input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Below<T>(pub Vec<Part<T>>);
