//! Pipeline files: from TOML to a checked graph of nodes.
//!
//! `load` drives the steps: `tables` checks each table, `graph` follows the references between
//! stages, and `wire` makes a node of each stage for each problem. `model` is the result.

mod draw;
mod graph;
pub(crate) mod load;
pub(crate) mod model;
mod show;
pub(crate) mod tables;
mod wire;
