//! The text of a file to named expressions: one expression, definitions in Mathematica's or FORM's
//! syntax, or the JSON result of `solve`.

mod file;
mod form;
mod item;
mod names;
mod result;
mod steps;

pub use file::{Choice, Definitions, Found};
pub use item::Item;
pub(crate) use item::is_free;
