//! Enclosures of expressions at many points, on all threads. At a pole they are not finite.

use super::far::{Asymptotic, Far, Interpolation};
use super::recursion::double::Double;
use super::recursion::layout::Layout;
use super::recursion::number::Number;
use super::recursion::point::Point;
use crate::Parity;
use crate::large_n::Named;
use crate::large_n::growth::grows_exponentially;
use rayon::prelude::*;
use sumflow_algebra::{Approximation, Undecided};

/// Up to this many bits, [`Double`] leaves enough room for rounding.
const DOUBLE_BITS: i64 = 80;

/// For each point, the value of each expression. The sums have an error of about 2^-`goal`.
pub(super) fn enclosures(
    layout: &Layout,
    points: &[&Point],
    parity: Parity,
    goal: i64,
    named: Named,
) -> Result<Vec<Vec<Approximation>>, Undecided> {
    let bits = (goal + 32).max(120);
    let at = |bits| At { layout, points, parity, bits, named };
    if layout.words().any(grows_exponentially) {
        let places = Vec::from_iter(points.iter().map(|point| point.enclosure(64).centre()));
        let far = Interpolation::new(layout, parity, goal, &places)?;
        at(far.bits).from(&far)
    } else if goal <= DOUBLE_BITS {
        at(bits).from(&Asymptotic::<Double>::new(layout, parity, goal, bits)?)
    } else {
        at(bits).from(&Asymptotic::<Approximation>::new(layout, parity, goal, bits)?)
    }
}

struct At<'a> {
    layout: &'a Layout,
    points: &'a [&'a Point],
    parity: Parity,
    bits: i64,
    named: Named,
}

impl At<'_> {
    fn from<T: Number>(&self, far: &impl Far<T>) -> Result<Vec<Vec<Approximation>>, Undecided> {
        let (bits, is_odd) = (self.bits, self.parity == Parity::Odd);
        let (steps, totals) = (self.layout.steps(bits)?, self.layout.totals(bits, self.named)?);
        let values = self.points.par_iter().map(|point| {
            let point = point.enclosure(bits);
            // An even number of steps keeps the parity.
            let count = 2 * (far.distance(point.centre()).max(0.0) / 2.0).ceil() as i64;
            let (n, start) =
                (T::from_ball(&point), point.plus(&Approximation::integer(count, bits)));
            let mut state = steps.state(&start, far.sums(&start));
            steps.descend(&mut state, &n, count, is_odd);
            totals.at(&n, &state).iter().map(|value| value.to_ball(bits)).collect()
        });
        Ok(values.collect())
    }
}
