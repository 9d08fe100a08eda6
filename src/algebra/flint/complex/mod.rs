//! Complex numbers: balls, and the integers that stand for their centres in fixed point.

mod ball;
mod gaussian;

pub(crate) use ball::Ball;
pub use ball::Classical;
pub use gaussian::Gaussian;
