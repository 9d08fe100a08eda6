//! Definite sums and integrals, by creative telescoping.
