//! Stages with their types erased, as the engine and the plugin boundary handle them.

use crate::{ArtifactType, Context, Encoded, Error, File, Inputs, Mode, Output, Result, Stage};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// One input in a [`Signature`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Port {
    /// Its key under `inputs` in a pipeline.
    pub name: String,
    /// The type of its artifacts.
    #[serde(rename = "type")]
    pub artifact: String,
    /// How it is fed.
    #[serde(default)]
    pub mode: Mode,
}

/// What a pipeline is checked against. A plugin hands it over as JSON.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signature {
    /// See [`Stage::NAME`].
    pub name: String,
    /// See [`Stage::VERSION`].
    #[serde(default)]
    pub version: u32,
    /// See [`Stage::SUMMARY`].
    #[serde(default)]
    pub summary: String,
    /// The inputs, in order.
    #[serde(default)]
    pub inputs: Vec<Port>,
    /// The type of the output's artifacts.
    pub output: String,
    /// Whether the output is split into parts.
    #[serde(default)]
    pub parts: bool,
    /// Every option, with its default.
    #[serde(default)]
    pub options: Map<String, Value>,
}

type Options = Map<String, Value>;

/// A [`Stage`] that takes and gives bytes.
#[derive(Clone)]
pub struct Erased {
    /// Its name, types and options.
    pub signature: Signature,
    /// The types of its inputs and of its output.
    pub types: Vec<ArtifactType>,
    /// Checks a full set of options.
    pub check: fn(&Options) -> Result<()>,
    /// Runs it on one [`Encoded`] for each input, and a full set of options.
    pub run: fn(Vec<Encoded>, &Options, &mut Context) -> Result<Encoded>,
}

impl Erased {
    /// Erases the types of `S`.
    pub fn of<S: Stage>() -> Self {
        const {
            assert!(
                S::INPUTS.len() == S::Inputs::COUNT,
                "INPUTS must name each of the stage's Inputs"
            );
        }
        let inputs = S::Inputs::describe();
        let output = ArtifactType::of::<<S::Output as Output>::Item>();
        let ports = S::INPUTS.iter().zip(&inputs);
        let ports = ports.map(|(name, (artifact, mode))| Port {
            name: name.to_string(),
            artifact: artifact.name.into(),
            mode: *mode,
        });
        Self {
            signature: Signature {
                name: S::NAME.into(),
                version: S::VERSION,
                summary: S::SUMMARY.into(),
                inputs: ports.collect(),
                output: output.name.into(),
                parts: S::Output::PARTS,
                options: match serde_json::to_value(S::Options::default()) {
                    Ok(Value::Object(defaults)) => defaults,
                    _ => Options::new(),
                },
            },
            types: inputs.iter().map(|input| input.0).chain([output]).collect(),
            check: |options| decode_options::<S>(options).map(drop),
            run: |inputs, options, context| {
                let inputs = S::Inputs::decode(&mut inputs.into_iter())?;
                S::run(inputs, decode_options::<S>(options)?, context)?.into_encoded()
            },
        }
    }
}

fn decode_options<S: Stage>(options: &Options) -> Result<S::Options> {
    if options.is_empty() {
        return Ok(S::Options::default());
    }
    serde_json::from_value(Value::Object(options.clone())).map_err(Error::bad_input)
}

/// The built-in stages of a program.
#[derive(Clone)]
pub struct Registry {
    fingerprint: &'static str,
    before_task: fn(),
    stages: Vec<Erased>,
}

impl Registry {
    /// An empty registry. `fingerprint` must change with any code that its stages run, since it
    /// is in each cache key. `before_task` runs before each task, on the task's thread.
    pub fn new(fingerprint: &'static str, before_task: fn()) -> Self {
        Self { fingerprint, before_task, stages: Vec::new() }
    }

    /// Adds a stage.
    ///
    /// # Panics
    /// If its name is taken.
    #[must_use]
    pub fn with<S: Stage>(mut self) -> Self {
        assert!(self.stage(S::NAME).is_none(), "two stages `{}`", S::NAME);
        self.stages.push(Erased::of::<S>());
        self
    }

    /// Identifies the code behind the stages.
    pub fn fingerprint(&self) -> &'static str {
        self.fingerprint
    }

    /// Clears what the previous task left on this thread.
    pub fn before_task(&self) {
        (self.before_task)();
    }

    /// All stages, in the order in which they were added.
    pub fn stages(&self) -> &[Erased] {
        &self.stages
    }

    /// The stage of this name.
    pub fn stage(&self, name: &str) -> Option<&Erased> {
        self.stages.iter().find(|s| s.signature.name == name)
    }

    /// The artifact type of this name.
    pub fn artifact(&self, name: &str) -> Option<ArtifactType> {
        let types = self.stages.iter().flat_map(|stage| &stage.types).copied();
        let mut types = types.chain([ArtifactType::of::<File>()]);
        types.find(|artifact| artifact.name == name)
    }
}
