//! The points at which a solution is asked for, and the table of its values there.

mod points;
mod table;

pub use points::{Place, listed, listed_in};
pub use table::{Layout, Numbers};
