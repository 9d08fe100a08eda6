//! The recursion S_aw(n - 1) = S_aw(n) - a(n) S_w(n) in ball arithmetic.

pub(super) mod double;
pub(super) mod layout;
pub(super) mod number;
pub(super) mod point;
pub(super) mod product;
pub(super) mod rationals;
mod steps;
