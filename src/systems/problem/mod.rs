//! What goes in and what comes out: a validated [`Problem`], and the [`Report`] on it.

mod equations;
pub mod known;
mod report;

pub use equations::*;
pub use report::*;
