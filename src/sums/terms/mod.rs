//! The normal form: its terms, their shifts and their values.

pub(crate) mod constant;
pub(crate) mod evaluate;
pub(crate) mod expr;
pub(crate) mod product;
pub(crate) mod residues;
mod roots;
pub(crate) mod sequence;
pub mod shift_class;
pub(crate) mod trace;
pub(crate) mod word;
