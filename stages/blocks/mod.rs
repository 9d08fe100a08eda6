//! From a system to blocks that are ready to be uncoupled.

pub(crate) mod first_order;
pub(crate) mod limit;
pub(crate) mod recurrence_system;
pub(crate) mod remove_singular;
pub(crate) mod right_sides;
pub(crate) mod split;
pub(crate) mod triangularize;
