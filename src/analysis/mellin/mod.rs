//! The distribution g on [0, 1] whose moments Integrate[x^(n-1) g, {x,0,1}] are a given sequence.
//!
//! [`inverse`] finds it, and [`has_moments`] proves it by transforming it back.

mod distribution;
mod forward;
mod image;
mod inverse;

pub use distribution::{Distribution, Regular};
pub use forward::has_moments;
pub use inverse::{Obstacle, inverse};

#[cfg(test)]
mod tests;
