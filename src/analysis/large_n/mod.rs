//! Expansions at large n.
