//! What each name stands for: variable, regulator, parameter, constant or function.

pub(super) mod application;
pub(super) mod heads;
pub(super) mod occurrences;
pub(super) mod scopes;
pub(super) mod settings;
