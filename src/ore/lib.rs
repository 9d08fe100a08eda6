//! Scalar operators in the derivative and the shift.
//!
//! [`form`] applies them to functions. [`recurrence`] solves one in nested sums or proves that it
//! cannot be done, [`fit`] is a shortcut for large ones, and [`guessing`] finds one from values.

pub mod fit;
pub mod form;
pub mod guessing;
pub mod reach;
pub mod recurrence;
