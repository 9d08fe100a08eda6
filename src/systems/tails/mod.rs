//! Whether the inputs are enough: to which order each can reach a wanted coefficient, at any n.
//!
//! The solution is linear in the `O[ep]^k` tails, and a missing value is all tail. So each tail has a
//! solution of its own in the original system, and uncoupling costs the user no orders.

mod bounds;
mod surplus;
mod symbols;
mod verdict;
