//! From a system to scalar recurrences: steps 1 and 2 of both tactics.

pub(crate) mod choose;
pub(crate) mod filter_aliens;
pub(crate) mod first_order;
pub(crate) mod limit;
pub(crate) mod recurrence_system;
pub(crate) mod recurrences;
pub(crate) mod reduce_gcd;
pub(crate) mod remove_singular;
pub(crate) mod right_sides;
pub(crate) mod split;
pub(crate) mod uncouple;
