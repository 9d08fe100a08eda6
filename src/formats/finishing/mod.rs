//! What is asked of a closed form once it is found: from a [`Subject`] to an [`Answer`].

mod answer;
mod asymptotic;
mod continuation;
mod decimal;
mod density;
mod inverse_mellin;
mod plots;
mod points;
mod subject;
mod values;
pub mod write;

pub use answer::{Answer, Line};
pub use asymptotic::{TERMS, asymptotic};
pub use decimal::approximate;
pub use inverse_mellin::inverse_mellin;
pub use plots::plots;
pub use points::{Place, places, places_in};
pub use subject::{Subject, answers, reduced};
pub use values::values;
