//! From scalar recurrences to closed forms: steps 3 and 4.

pub(crate) mod independent_sums;
pub(crate) mod series;
pub(crate) mod solve;
