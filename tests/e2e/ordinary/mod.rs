//! Equations and files as people write them.
