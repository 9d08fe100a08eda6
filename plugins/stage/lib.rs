//! The interface that built-in and plugin stages share.
//!
//! From its inputs and options alone, a stage computes one artifact, or [`Parts`].
//! The Rust type of each input says how the engine feeds it:
//!
//! | input       | receives                                                                        |
//! |-------------|---------------------------------------------------------------------------------|
//! | `T`         | one artifact; wired to parts, it makes the stage run once for each part         |
//! | `Option<T>` | the same, but the pipeline may leave it out                                     |
//! | `Vec<T>`    | any number of whole artifacts                                                   |
//! | `Parts<T>`  | all parts at once, with their names and dependencies                            |
//! | `Below<T>`  | this stage's own outputs for the parts that the present part directly depends on |

#[doc(hidden)]
pub mod abi;
mod artifact;
mod context;
mod error;
#[doc(hidden)]
pub mod export;
mod ports;
mod registry;

pub use artifact::{Artifact, ArtifactType, Below, File, Part, Parts};
pub use context::{Context, Host};
pub use error::{Error, Result, catch_panic};
pub use ports::{Encoded, Input, Inputs, Mode, Output};
pub use registry::{Erased, Port, Registry, Signature};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// One step of a pipeline. Its output may depend only on its inputs, its options and the files
/// that it reads through the [`Context`], because nothing else is in the cache key.
pub trait Stage {
    /// What a pipeline writes after `use =`.
    const NAME: &'static str;
    /// Shown by `sumflow stages`, and part of the cache key.
    const VERSION: u32 = 1;
    /// What the stage does, in one line.
    const SUMMARY: &'static str;
    /// The names of the inputs, in the order of [`Self::Inputs`].
    const INPUTS: &'static [&'static str];

    /// `()`, one [`Input`], or a tuple of them.
    type Inputs: Inputs;
    /// `()`, or a struct whose `Default` fills in what the pipeline leaves out.
    type Options: Default + Serialize + DeserializeOwned;
    /// An [`Artifact`], or [`Parts`] of one.
    type Output: Output;

    /// Computes the output.
    fn run(
        inputs: Self::Inputs,
        options: Self::Options,
        context: &mut Context,
    ) -> Result<Self::Output>;
}
