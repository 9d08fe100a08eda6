//! From n back to x.
