//! How the Rust types of a stage's inputs and output become bytes.

use crate::{Artifact, ArtifactType, Below, Error, Part, Parts, Result};
use serde::{Deserialize, Serialize};

/// The encoded artifacts of one input or output. A single artifact is one nameless part.
pub type Encoded = Vec<Part<Vec<u8>>>;

/// How many artifacts an input takes, and from where. The crate's table has the details.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// `T`
    #[default]
    One,
    /// `Option<T>`
    Optional,
    /// `Vec<T>`
    Many,
    /// `Parts<T>`
    Parts,
    /// `Below<T>`
    Below,
}

/// One input of a stage.
pub trait Input: Sized {
    /// The type of its artifacts.
    type Item: Artifact;
    /// How it is fed.
    const MODE: Mode;
    /// Builds the input from its decoded artifacts.
    fn collect(parts: Vec<Part<Self::Item>>) -> Result<Self>;
}

impl<T: Artifact> Input for T {
    type Item = T;
    const MODE: Mode = Mode::One;
    fn collect(parts: Vec<Part<T>>) -> Result<Self> {
        Option::<T>::collect(parts)?
            .ok_or_else(|| Error::Failed(format!("an input of type `{}` is missing", T::TYPE)))
    }
}

impl<T: Artifact> Input for Option<T> {
    type Item = T;
    const MODE: Mode = Mode::Optional;
    fn collect(mut parts: Vec<Part<T>>) -> Result<Self> {
        Ok(parts.pop().map(|part| part.value))
    }
}

impl<T: Artifact> Input for Vec<T> {
    type Item = T;
    const MODE: Mode = Mode::Many;
    fn collect(parts: Vec<Part<T>>) -> Result<Self> {
        Ok(parts.into_iter().map(|part| part.value).collect())
    }
}

impl<T: Artifact> Input for Parts<T> {
    type Item = T;
    const MODE: Mode = Mode::Parts;
    fn collect(parts: Vec<Part<T>>) -> Result<Self> {
        Ok(Self(parts))
    }
}

impl<T: Artifact> Input for Below<T> {
    type Item = T;
    const MODE: Mode = Mode::Below;
    fn collect(parts: Vec<Part<T>>) -> Result<Self> {
        Ok(Self(parts))
    }
}

/// All inputs of a stage: `()`, one [`Input`], or a tuple of up to six.
pub trait Inputs: Sized {
    /// How many there are.
    const COUNT: usize;
    /// The type and mode of each.
    fn describe() -> Vec<(ArtifactType, Mode)>;
    /// Decodes one [`Encoded`] for each.
    fn decode(inputs: &mut dyn Iterator<Item = Encoded>) -> Result<Self>;
}

impl<I: Input> Inputs for I {
    const COUNT: usize = 1;

    fn describe() -> Vec<(ArtifactType, Mode)> {
        vec![(ArtifactType::of::<I::Item>(), I::MODE)]
    }

    fn decode(inputs: &mut dyn Iterator<Item = Encoded>) -> Result<Self> {
        let parts = inputs.next().unwrap_or_default().into_iter();
        let parts = parts.map(|part| Ok(part.with(Artifact::decode(&part.value)?)));
        I::collect(parts.collect::<Result<_>>()?)
    }
}

impl Inputs for () {
    const COUNT: usize = 0;

    fn describe() -> Vec<(ArtifactType, Mode)> {
        Vec::new()
    }

    fn decode(_: &mut dyn Iterator<Item = Encoded>) -> Result<Self> {
        Ok(())
    }
}

macro_rules! tuple_inputs {
    ($count:literal: $($input:ident)+) => {
        impl<$($input: Input),+> Inputs for ($($input,)+) {
            const COUNT: usize = $count;

            fn describe() -> Vec<(ArtifactType, Mode)> {
                [$(<$input as Inputs>::describe()),+].concat()
            }

            fn decode(inputs: &mut dyn Iterator<Item = Encoded>) -> Result<Self> {
                Ok(($(<$input as Inputs>::decode(inputs)?,)+))
            }
        }
    };
}

tuple_inputs!(1: A);
tuple_inputs!(2: A B);
tuple_inputs!(3: A B C);
tuple_inputs!(4: A B C D);
tuple_inputs!(5: A B C D E);
tuple_inputs!(6: A B C D E F);

/// The output of a stage: an [`Artifact`], or [`Parts`] of one.
pub trait Output {
    /// The type of its artifacts.
    type Item: Artifact;
    /// Whether it is split into parts.
    const PARTS: bool;
    /// Encodes each artifact.
    fn into_encoded(self) -> Result<Encoded>;
}

impl<T: Artifact> Output for T {
    type Item = T;
    const PARTS: bool = false;
    fn into_encoded(self) -> Result<Encoded> {
        Ok(vec![Part::whole(self.encode()?)])
    }
}

impl<T: Artifact> Output for Parts<T> {
    type Item = T;
    const PARTS: bool = true;
    fn into_encoded(self) -> Result<Encoded> {
        let parts = self.0.into_iter();
        parts.map(|part| Ok(part.with(part.value.encode()?))).collect()
    }
}
