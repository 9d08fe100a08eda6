//! Verdicts that hold for all n.

mod constants;
mod controls;
mod late;
mod random;
