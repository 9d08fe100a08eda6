//! Scalar operators in the derivative and the shift.
//!
//! [`form`] applies them to functions. [`recurrence`] solves one in nested sums or proves that it
//! cannot be done, [`fit`] is a shortcut for large ones, and [`guessing`] finds one from values.
//! [`interlacing`] tells whether it pays to solve one on each residue class.

pub mod fit;
pub mod form;
pub mod guessing;
pub mod interlacing;
pub mod reach;
pub mod recurrence;
