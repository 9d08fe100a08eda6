//! Problems and their results.

pub mod classes;
pub mod examples;
pub mod ibp;
pub mod large_blocks;
pub mod moments;
pub mod paper;
pub mod poor_bases;
pub mod random_systems;
pub mod results;
pub mod roots;
pub mod values;
pub mod verdicts;
