//! From a block to scalar recurrences, by either tactic.

pub(crate) mod choose;
pub(crate) mod filter_aliens;
pub(crate) mod recurrences;
pub(crate) mod reduce_gcd;
pub(crate) mod rival;
pub(crate) mod uncouple;
