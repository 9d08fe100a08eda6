//! What IBP programs write: tables, derivatives, masters and matrices.

mod field;
mod fire;
mod integral;
mod kira;
mod market;
mod masters;
mod matrix;
mod other_rules;
mod reduce;
mod sparse;
mod table;

pub use integral::{Integral, own_name};
pub use masters::{Master, read_masters};
pub use matrix::{Matrices, Matrix, not_square};
pub use reduce::{Difference, Reducer, Sum, Symbol, single};
pub use table::{Right, Rule, Table, after_preamble};
