//! Definite sums and integrals as input.
