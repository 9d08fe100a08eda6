//! What is given beside the equations: branches, values, known functions and moments.

pub(super) mod borrowed;
pub(super) mod branch;
mod columns;
pub(super) mod conditions;
mod conditions_file;
pub(super) mod initial;
pub(super) mod inputs;
pub(super) mod known;
pub(super) mod moments;
