//! From a block of coupled equations to scalar recurrences, with the paper's two improvements.
//!
//! What the right sides stand for plays no part until the recurrences are solved.

mod aliens;
mod choose;
mod companion;
mod gcd;
mod recurrences;
mod zuercher;

pub(crate) use aliens::clusters;
pub use aliens::filter_aliens;
pub use choose::{challenge, choose};
pub use gcd::reduce_gcd;
pub use recurrences::{Recurrences, Step, recurrences};
pub use zuercher::uncouple;
