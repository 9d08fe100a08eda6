//! What goes in and what comes out: a validated [`Problem`], and the [`Report`] on it.

mod equations;
mod evidence;
pub mod history;
pub mod known;
mod report;

pub use equations::*;
pub use evidence::{Evidence, WithEvidence};
pub use report::*;
