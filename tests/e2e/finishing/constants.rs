//! Sums at infinity, and their relations.
