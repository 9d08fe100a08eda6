//! A system away from x = 0, in exact terms: what numbers and conditions at other points rest on.
//!
//! The equations for the sum of all branches become one [`Connection`] of first order. Expanded in
//! the regulator, that is one [`Large`] triangular system. [`Frobenius`] has its first terms at 0,
//! and [`Neighbourhood`] its solutions at any other point.

mod at_zero;
mod by_order;
mod condition;
mod connection;
mod first_order;
mod frobenius;
mod large;
mod lattice;
mod neighbourhood;
mod regularity;
mod sources;

pub use at_zero::terms_at_zero;
pub use by_order::by_order;
pub use condition::{Condition, Demand, Point, Row};
pub use connection::{Connection, Vector};
pub use first_order::{FirstOrder, exponents};
pub use frobenius::Frobenius;
pub use large::{Large, Node};
pub use neighbourhood::{Duals, Key, Neighbourhood};
