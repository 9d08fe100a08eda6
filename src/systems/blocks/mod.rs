//! The irreducible blocks of a system, brought to the form ∂Y = A Y + b: steps 1, 2a and 2b.
//!
//! Each step maps a [`Block`] to a block, and sees only the block's own equations.

mod block;
mod first_order;
mod recurrence_system;
mod right_sides;
pub mod rules;
mod singular;
mod split;
mod text;

pub use block::{Block, Equation, MAX_WORDS};
pub use first_order::first_order;
pub use recurrence_system::recurrence_system;
pub use right_sides::{Regulator, name_right_sides};
pub(crate) use right_sides::{regular_at_lowest_order, scales};
pub use singular::remove_singular_part;
pub use split::split;
pub use text::{Names, form_text};
