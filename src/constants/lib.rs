//! The numbers in a problem: zeta values and their kin with their relations, radicals, and Gamma
//! and other functions expanded in the regulator.
//!
//! Input can ask for more than fits in memory, so each operation takes the place to blame.

pub mod arithmetic;
pub mod around;
mod basis;
pub mod decimal;
pub mod functions;
mod in_field;
pub mod infinity;
pub mod radical;
pub mod relations;
pub mod series;
pub mod spellings;
pub mod written;

pub use basis::principal;
pub use basis::shuffles;
pub use in_field::InField;
pub use relations::{is_builtin, normal, with_normal_constants};
pub use series::{Series, Truncated, valuation};
