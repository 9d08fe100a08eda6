//! The problem file, and the files that it names, to a [`Problem`](sumflow_systems::problem::Problem).
//!
//! Reading takes two passes. The first finds the unknowns and notes where each symbol occurs, which
//! decides what is a parameter. The second converts. `docs/problem-file.md` describes the keys.

mod any_file;
mod equations;
mod file;
mod given;
mod on_branches;
mod reading;
mod symbols;
mod unused;
mod values;
mod written;

pub use any_file::Survey;
pub use file::folder::Files;
pub use on_branches::Expanded;
pub use reading::Reading;
pub use values::inputs::{Closed, Inputs, names_definite};
pub use values::moments::names_moments;
