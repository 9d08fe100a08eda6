//! Expansions at large n.

pub(crate) mod antidifference;
pub(crate) mod expansion;
pub(crate) mod growth;
mod limit;
mod nonzero;
pub(crate) mod series;

pub use expansion::{Expansion, Order, expand};
pub use growth::Scale;
pub use limit::{Limit, limit};
pub use nonzero::{Named, seems_zero};
