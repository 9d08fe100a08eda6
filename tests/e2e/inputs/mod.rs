//! Definite sums and integrals as input.

mod expressions;
mod problems;
mod random_sums;
mod stages;
