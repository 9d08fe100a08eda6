//! Sums and products as people write them, with any bounds and arguments.
//!
//! [`Simplifier`] brings a [`Formula`] to normal form. [`Direct`] evaluates it by adding up its sums,
//! and knows nothing of the normal form.

pub mod construct;
mod direct;
mod folds;
mod formula;
mod normal_form;
mod root_sums;
mod separate;

pub use direct::{Direct, Stop};
pub use folds::Folds;
pub use formula::{Convolution, Fold, Formula, Function, Place};
pub use normal_form::Simplifier;
