//! One pass over a pipeline: `frontier` finds the tasks whose inputs are known, `pass` looks them
//! up or hands them over, `flights` tracks those handed over, and `outputs` writes files.

pub(crate) mod event;
pub(crate) mod flights;
mod frontier;
mod outputs;
pub(crate) mod pass;
pub(crate) mod runtime;
mod tally;
