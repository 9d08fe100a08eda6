//! From proved claims to a report. The very text that users get is read back, as a second check.

mod claim;
mod coefficient;
mod comparison;
mod summary;

pub(crate) use claim::{Claims, read_claim};
pub(crate) use comparison::{Comparison, left_side, unproved};
pub(crate) use summary::{ansatz, note_guess, on_values, report, stated};
