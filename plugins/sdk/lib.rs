//! All that a plugin for sumflow needs: implement [`Stage`], and name the type in [`plugin!`].
//!
//! `sumflow new-plugin` makes a crate to start from.

mod released;

pub use sumflow_stage::{Artifact, Below, Context, Error, File, Part, Parts, Result, Stage};

/// FLINT's own functions. [`algebra`] has safe types over them.
pub use flint3_sys as flint;
pub use released::{algebra, definite, formats, ore, problem, stages, sums};

#[doc(hidden)]
pub use sumflow_stage::export;

/// Makes this `cdylib` a plugin with one [`Stage`]. A panic in the stage fails only its task.
#[macro_export]
macro_rules! plugin {
    ($stage:ty) => {
        $crate::export!($stage, $crate::stages::before_task);
    };
}
