//! Equations and files as people write them.

mod files;
mod notation;
mod recurrences;
