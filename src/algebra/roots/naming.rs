//! What a printer needs to know of an algebraic number.

use super::root::integral;
use crate::flint::Ball;
use crate::{Fraction, Integer, Root};

impl Fraction {
    /// The rational r and the integer d, free of small squares, for which this is r Sqrt[d].
    pub fn as_square_root(&self) -> Option<(Fraction, Integer)> {
        if self.as_rational().is_some() {
            return Some((self.clone(), 1.into()));
        }
        let square = self.pow(2).as_rational()?.clone();
        let whole = square.numerator() * square.denominator();
        let outside = whole.square_part();
        let factor = Fraction::from(outside.clone()) / Fraction::from(square.denominator().clone());
        let sign = if Root::of(self)?.position == 1 { 1 } else { -1 };
        Some((factor * Fraction::from(sign), whole.div_floor(&(&outside * &outside))))
    }
}

impl Root {
    /// Whether two pairs of complex roots may share their real part. Programs number those
    /// differently.
    pub fn is_tied(&self) -> bool {
        let roots = integral(&self.minimal).map_or_else(Vec::new, |poly| Ball::roots(&poly, 128));
        let parts = roots.iter().map(Ball::parts);
        let real_parts: Vec<_> =
            parts.filter(|(_, im)| !im.overlaps(&Ball::default())).map(|(re, _)| re).collect();
        real_parts.windows(3).any(|near| near[0].overlaps(&near[2]))
    }
}
