//! Values from the definitions. Nothing here is shared with summation, so it can check that.

mod convolution;
mod evaluator;
mod value;

pub use evaluator::Direct;
pub use value::Stop;
