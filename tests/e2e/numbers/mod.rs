//! `numeric`, and the conditions that fix a solution.

mod balls;
mod conditions;
mod inputs;
mod values;
