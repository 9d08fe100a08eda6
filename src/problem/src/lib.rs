//! What goes in and what comes out: a validated [`Problem`], and the [`Report`] on it.

mod problem;
mod report;

pub use problem::*;
pub use report::*;
