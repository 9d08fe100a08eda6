//! The normal form in several indices, and the regions in which it holds.

mod algebra;
mod expansion;
mod form;
mod regions;
mod regularity;

pub(crate) use algebra::Algebra;
pub(crate) use expansion::Expansion;
pub(crate) use form::{Form, Key, by_level, constant, geometric, index, lift, rational, symbol};
pub(crate) use regions::{Region, Regions};
