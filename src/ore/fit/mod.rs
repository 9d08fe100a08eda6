//! A search for the solutions of a large recurrence, by an ansatz modulo primes.

mod ansatz;
mod proof;
mod solutions;

pub use solutions::fit;
