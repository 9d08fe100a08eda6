//! A search for the solutions of a large recurrence, by an ansatz modulo primes.

mod ansatz;
mod solutions;

pub use solutions::fit;
