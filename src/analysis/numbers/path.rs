//! Which way a point is reached, as the corners of a path that avoids the singular points.
//!
//! The way to a point is the straight line from 0. Singular points on the real axis are passed
//! above, and those on any other line on its left.

use sumflow_algebra::Approximation as Ball;

/// The singular points other than 0.
pub(super) struct Plane<'a>(pub &'a [Ball]);

pub(super) fn is_real(x: &Ball) -> bool {
    x.parts().1.is_zero()
}

/// Whether the real part is certainly above 0.
pub(super) fn is_positive(x: &Ball) -> bool {
    Ball::integer(0, 2).is_below(x)
}

impl Plane<'_> {
    /// Where each singular point beside a leg lies, in units of the leg: how far to its left, and
    /// how far from its nearer end.
    fn beside(&self, from: &Ball, to: &Ball) -> Vec<(Ball, Ball)> {
        let (way, zero) = (to.minus(from), Ball::integer(0, to.bits()));
        let place = |point: &Ball| {
            let (along, aside) = point.minus(from).over(&way).parts();
            let rest = Ball::integer(1, to.bits()).minus(&along);
            let inside = if along.is_below(&rest) { along } else { rest };
            (!is_positive(&inside.negated())).then_some((aside, inside))
        };
        self.0.iter().chain([&zero]).filter_map(place).collect()
    }

    /// Whether a singular point lies between two points.
    pub fn is_blocked(&self, from: &Ball, to: &Ball) -> bool {
        self.beside(from, to)
            .iter()
            .any(|(aside, inside)| aside.may_be_zero() && is_positive(inside))
    }

    /// The corners from `from` to `to`, which pass what lies between them on one side, and keep
    /// away from what nearly does. The detour is so flat that it encloses nothing else.
    fn leg(&self, from: &Ball, to: &Ball, on_left: bool) -> Vec<Ball> {
        let number = |real, imaginary| Ball::exactly([real, imaginary], to.bits());
        let beside = self.beside(from, to);
        let room = |side: f64| {
            let mut height = number(0.5, 0.0);
            for (aside, inside) in &beside {
                let aside = aside.times(&number(side, 0.0));
                let room = aside.over(&number(4.0, 0.0).times(inside).size());
                if is_positive(&aside) && room.is_below(&height) {
                    height = room.midpoint(8);
                }
            }
            height
        };
        let is_roomier = |side: f64| room(-side).times(&number(32.0, 0.0)).is_below(&room(side));
        let side = match self.is_blocked(from, to) {
            true => Some(if on_left { 1.0 } else { -1.0 }),
            false => [1.0, -1.0].into_iter().find(|&side| is_roomier(side)),
        };
        let apex = side.map(|side| {
            let turn = number(0.0, side).times(&room(side));
            from.plus(&to.minus(from).times(&number(0.5, 0.0).plus(&turn)))
        });
        apex.into_iter().chain([to.clone()]).collect()
    }

    /// The corners between two points of one line through 0, on the way of both.
    pub fn along(&self, from: &Ball, to: &Ball) -> Vec<Ball> {
        let way = to.minus(from);
        let forward = if is_real(from) && is_real(to) { way } else { way.over(to) };
        self.leg(from, to, is_positive(&forward))
    }

    /// The corners from one point to another, if there is a short way that is as good as the one
    /// through 0.
    pub fn shortcut(&self, from: &Ball, to: &Ball) -> Option<Vec<Ball>> {
        let ratio = to.over(from);
        if is_real(from) && is_real(to) || ratio.parts().1.may_be_zero() && is_positive(&ratio) {
            return Some(self.along(from, to));
        }
        let is_below = |x: &Ball| is_positive(&x.parts().1.negated());
        let crosses_cut = is_below(from) != is_below(to) && !(is_positive(from) && is_positive(to));
        // A point is a `from` + b `to`.
        let is_outside = |point: &Ball| {
            let (real, imaginary) = point.over(from).parts();
            let b = imaginary.over(&ratio.parts().1);
            let a = real.minus(&b.times(&ratio.parts().0));
            [a.negated(), b.negated(), a.plus(&b).minus(&Ball::integer(1, 2))]
                .iter()
                .any(is_positive)
        };
        (!crosses_cut && self.0.iter().all(is_outside)).then(|| vec![to.clone()])
    }

    /// The corners from one point to another, around 0 at a distance that no singular point is within.
    pub fn around(&self, from: &Ball, to: &Ball, distance: &Ball) -> Vec<Ball> {
        let near = |x: &Ball| x.times(distance).over(&x.size().with_bits(x.bits()));
        // By way of the positive axis, so that the negative one is never crossed.
        let side = |x: &Ball| {
            let sign = if is_positive(&x.parts().1.negated()) { -1.0 } else { 1.0 };
            (!is_positive(x)).then(|| Ball::exactly([0.0, sign], x.bits()).times(distance))
        };
        let mut corners = self.along(from, &near(from));
        corners.extend(
            side(from).into_iter().chain([distance.clone()]).chain(side(to)).chain([near(to)]),
        );
        corners.extend(self.along(&near(to), to));
        corners
    }
}
