//! Equations as people write them: with round brackets, another index, and values among them.

pub(super) mod index;
pub(super) mod names;
pub(super) mod sides;
