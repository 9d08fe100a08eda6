//! Equations as people write them: with round brackets, another index, values among them, and sums
//! over all earlier terms.

pub(super) mod history;
pub(super) mod index;
pub(super) mod names;
pub(super) mod sides;
