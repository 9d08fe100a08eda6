//! The sums far to the right of a point, where their recursion starts.

mod asymptotic;
mod basis;
mod interpolation;
mod majorant;
mod remainder;

pub(super) use asymptotic::Asymptotic;
pub(super) use interpolation::Interpolation;

use sumflow_algebra::Approximation;

/// A way to enclose all sums in some region.
pub(super) trait Far<T>: Sync {
    /// How many steps lead from about this point into the region.
    fn distance(&self, point: [f64; 2]) -> f64;

    /// The sums at a point of the region, with the empty one first.
    fn sums(&self, n: &Approximation) -> Vec<T>;
}
