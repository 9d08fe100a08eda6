//! From a block of coupled equations to scalar recurrences: steps 1 and 2 of both tactics.
//!
//! Each step maps a [`Block`] to a block, and sees only the block's own equations. What the
//! right sides stand for plays no part until the recurrences are solved.

mod aliens;
mod block;
mod choose;
mod first_order;
mod fraction_free;
mod gcd;
mod recurrence_system;
mod recurrences;
mod right_sides;
pub mod rules;
mod singular;
mod split;
mod text;
mod zuercher;

pub use aliens::filter_aliens;
pub use block::{Block, Equation};
pub use choose::choose;
pub use first_order::first_order;
pub use gcd::reduce_gcd;
pub use recurrence_system::recurrence_system;
pub use recurrences::{Recurrences, Step, recurrences};
pub use right_sides::{Regulator, name_right_sides};
pub use singular::remove_singular_part;
pub use split::split;
pub use text::{Names, form_text};
pub use zuercher::uncouple;
