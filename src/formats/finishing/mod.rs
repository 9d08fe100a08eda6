//! What is asked of a closed form once it is found: from a [`Subject`] to an [`Answer`].

mod answer;
mod decimal;
mod density;
mod inverse_mellin;
mod subject;
pub mod write;

pub use answer::{Answer, Line};
pub use decimal::approximate;
pub use inverse_mellin::inverse_mellin;
pub use subject::{Subject, answers};
