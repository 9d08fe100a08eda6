//! The variable u of a disc: x = centre + radius u/(1 - bend u), for |u| <= 1.
//!
//! With a bend this is still a disc in x, but it reaches further on the side where no singular
//! point is. Infinity is then one more singular point, at u = 1/bend.

use super::majorant::small;
use sumflow_algebra::Approximation as Ball;

/// The size of 1/u at the nearest singular point, at which a path costs least.
pub(super) const REACH: f64 = 0.42;
/// A bend is a multiple of this, so that products with it stay short.
const GRAIN: f64 = 1.0 / 16.0;
/// How far a path uses a disc.
pub const INSIDE: f64 = 0.96875;

type Complex = [f64; 2];

#[derive(Clone)]
pub struct Chart {
    pub centre: Ball,
    /// Short and exact, as the bend is.
    pub radius: Ball,
    pub bend: Ball,
}

/// The size of a + b c.
fn size([a, b, c]: [Complex; 3]) -> f64 {
    (a[0] + b[0] * c[0] - b[1] * c[1]).hypot(a[1] + b[0] * c[1] + b[1] * c[0])
}

/// How many radii the way from w goes on inside, in a direction of size 1. It is only an estimate.
fn room(bend: Complex, w: Complex, direction: Complex) -> f64 {
    (0..12).fold(0.0, |done, halvings| {
        let next = done + 0.5f64.powi(halvings);
        let w = [0, 1].map(|i| w[i] + next * direction[i]);
        if w[0].hypot(w[1]) < INSIDE * size([[1.0, 0.0], bend, w]) { next } else { done }
    })
}

impl Chart {
    pub fn plain(centre: Ball, radius: Ball) -> Chart {
        Chart { bend: Ball::integer(0, radius.bits()), centre, radius }
    }

    /// A plain one with the bend that takes it furthest in a direction. Any choice is right, since
    /// the bounds prove later that the disc holds no singular point.
    pub fn bent<'a>(
        &self,
        singular: impl Iterator<Item = &'a Ball>,
        direction: &Ball,
    ) -> Option<Chart> {
        let inverse = |point: &Ball| self.radius.over(&point.minus(&self.centre)).centre();
        let (inverses, direction) = (Vec::from_iter(singular.map(inverse)), direction.centre());
        let steps = -(REACH / GRAIN) as i32..=(REACH / GRAIN) as i32;
        // A real way keeps real numbers.
        let across = if direction[1] == 0.0 { 0..=0 } else { steps.clone() };
        let bends =
            steps.flat_map(|a| across.clone().map(move |b| [a, b].map(|it| f64::from(it) * GRAIN)));
        // At a singular point, 1/u is the bend plus the radius over its distance.
        let candidates = bends.filter_map(|bend| {
            let fits = |&stretch: &f64| {
                let mut all = inverses.iter().chain([&[0.0; 2]]);
                all.all(|&inverse| size([bend, inverse, [stretch, 0.0]]) < REACH + GRAIN / 2.0)
            };
            let stretch = (16..=32).rev().map(|it| f64::from(it) / 16.0).find(fits)?;
            Some((stretch * room(bend, [0.0; 2], direction), stretch, bend))
        });
        // A bend makes the equations longer, so it must gain something.
        let (_, stretch, bend) =
            candidates.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 1.25)?;
        let radius = self.radius.times(&Ball::exactly([stretch, 0.0], 32)).midpoint(6);
        Some(Chart {
            centre: self.centre.clone(),
            bend: Ball::exactly(bend, radius.bits()),
            radius,
        })
    }

    /// A plain one, and its halves.
    pub fn halvings(self) -> impl Iterator<Item = Chart> {
        let half = |it: &Chart| Some(Chart::plain(it.centre.clone(), it.radius.over(&small(2))));
        std::iter::successors(Some(self), half)
    }

    /// u at a point.
    pub fn variable(&self, x: &Ball) -> Ball {
        let way = x.with_bits(self.radius.bits()).minus(&self.centre);
        way.over(&self.radius.plus(&way.times(&self.bend)))
    }

    /// Whether a point lies inside for certain.
    pub fn contains(&self, x: &Ball) -> bool {
        self.variable(x).size().is_below(&small(1))
    }

    /// About how far the way from a point stays well inside.
    pub fn room(&self, from: &Ball, direction: &Ball) -> Ball {
        let w = from.minus(&self.centre).over(&self.radius).centre();
        let radii = room(self.bend.centre(), w, direction.centre());
        self.radius.times(&Ball::exactly([radii, 0.0], 32))
    }

    /// For i up to n, the coefficients of x^i (1 - bend u)^n. Near a singular point their
    /// combinations cancel many digits, so they are found without rounding.
    pub fn powers(&self, n: usize, bits: i64) -> Vec<Vec<Ball>> {
        let (centre, one) = (self.centre.with_bits(bits), Ball::integer(1, bits));
        let slope = self.radius.with_bits(bits).minus(&centre.times(&self.bend));
        let times = |poly: &[Ball], factor: &[Ball; 2]| {
            let term = |k: usize| {
                let lower = k.checked_sub(1).map(|k| (&poly[k], &factor[1]));
                Ball::dot(poly.get(k).map(|it| (it, &factor[0])).into_iter().chain(lower), bits)
            };
            Vec::from_iter((0..poly.len() + usize::from(!factor[1].is_zero())).map(term))
        };
        let (above, below) = ([centre, slope], [one.clone(), self.bend.negated()]);
        let mut powers = vec![vec![one]];
        for _ in 0..n {
            let highest = times(&powers[powers.len() - 1], &above);
            if !self.bend.is_zero() {
                powers.iter_mut().for_each(|power| *power = times(power, &below));
            }
            powers.push(highest);
        }
        powers
    }
}
