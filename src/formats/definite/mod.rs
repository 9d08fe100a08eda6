//! Trees to definite sums and integrals.
