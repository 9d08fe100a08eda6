//! What is made of a result.

pub(crate) mod numeric;
pub(crate) mod report;
pub(crate) mod x_space;
