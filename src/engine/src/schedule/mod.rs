//! One pass over a pipeline: `frontier` finds the tasks whose inputs are known, `pass` looks them
//! up or hands them over, `flights` tracks those handed over, and `outputs` writes files.

mod flights;
mod frontier;
mod outputs;
mod pass;
mod tally;

pub(crate) use flights::{Flights, News};
pub(crate) use pass::Pass;
