//! What is asked of a closed form once it is found: from a [`Subject`] to an [`Answer`].

mod answer;
mod subject;
pub mod write;

pub use answer::{Answer, Line};
pub use subject::{Subject, answers};
