//! What takes indefinite summation: sums, products of sums, and independent sums.

pub(crate) mod antidifference;
mod convolution;
pub(crate) mod dilation;
pub(crate) mod partial_fractions;
pub(crate) mod quasi_shuffle;
pub(crate) mod reduction;
mod root_pair;
