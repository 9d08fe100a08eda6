//! A tree as a sequence in its free index, and that sequence as a known function of a problem.

mod comparison;
mod definite;
mod expanded;
mod interlaced;
mod sections;
mod work;

pub use comparison::CHECKS;
pub use definite::Definite;
pub use expanded::{Expanded, Open};
pub use interlaced::Interlaced;
