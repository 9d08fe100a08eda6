//! `numeric`, and the conditions that fix a solution.

mod balls;
mod conditions;
mod exact;
mod inputs;
mod values;
