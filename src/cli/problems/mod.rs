//! The commands that take one problem.

pub mod example;
pub mod guess;
pub mod init;
pub mod inspect;
pub mod numeric;
pub mod solve;
