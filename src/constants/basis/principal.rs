//! The principal roots and logarithms of algebraic numbers, exactly.
//!
//! On the negative axis, `side` is the sign of the imaginary part that a number is approached with.

use super::UNNAMED;
use crate::relations::{logarithm_of_size, named};
use sumflow_algebra::{Approximation as Ball, Classical, Fraction, Poly, Root, norm};
use sumflow_sums::Constant;

const BITS: i64 = 256;
/// The largest denominator of an angle, as a part of Pi, that is looked for.
const ANGLES: i64 = 24;

/// A ball whose imaginary part is exactly 0 if the number is real. `None` with a parameter.
pub fn located(number: &Fraction) -> Option<Ball> {
    if number.as_rational().is_some() {
        return Ball::of(number, BITS);
    }
    let Root { minimal, position } = Root::of(number)?;
    Ball::roots(&minimal, BITS)?.into_iter().nth(position)
}

/// Whether a [located] number is real and below 0.
pub fn is_negative(ball: &Ball) -> bool {
    ball.parts().1.is_zero() && ball.is_below(&Ball::integer(0, BITS))
}

fn enclosed_logarithm(number: &Fraction, side: i64) -> Option<Ball> {
    let ball = located(number)?;
    if !is_negative(&ball) {
        return ball.apply(Classical::Log);
    }
    let turn = ball.apply(Classical::Pi)?.times(&Ball::exactly([0.0, side as f64], BITS));
    Some(ball.negated().apply(Classical::Log)?.plus(&turn))
}

/// The root of this degree. `None` if the field would grow too large.
pub fn root(number: &Fraction, degree: i64, side: i64) -> Option<Fraction> {
    if degree == 1 || number.is_zero() || number.is_one() {
        return Some(number.clone());
    }
    let ball = enclosed_logarithm(number, side)?.over(&Ball::integer(degree, BITS));
    let (ball, mut found) = (ball.apply(Classical::Exp)?, Vec::new());
    let binomial = Poly::one().times_power(degree) - Poly::constant(number.clone());
    for (minimal, _) in norm(&binomial).factor() {
        let roots = Ball::roots(&minimal, BITS)?.into_iter().enumerate();
        let near = roots.filter(|(_, root)| root.minus(&ball).may_be_zero());
        found.extend(near.map(|(position, _)| Root { minimal: minimal.monic(), position }));
    }
    let [root] = &found[..] else { return None };
    root.value().ok()
}

/// The logarithm of a number other than 0, in Pi and the logarithms of primes. What those do not
/// reach is [unnamed](crate::infinity::is_named), and is the same constant for conjugates.
pub fn logarithm(number: &Fraction, side: i64) -> Option<Constant> {
    let ball = enclosed_logarithm(number, side)?;
    let angle = ball.parts().1.over(&ball.apply(Classical::Pi)?);
    for n in 1..=ANGLES {
        let turns = (angle.centre()[0] * n as f64).round() as i64;
        let rest = angle.times(&Ball::integer(n, BITS)).minus(&Ball::integer(turns, BITS));
        if !rest.may_be_zero() {
            continue;
        }
        // The angle of a real power is a multiple of Pi, and the ball tells which.
        let power = number.pow(n) * Fraction::from(-1).pow(turns);
        if located(&power)?.parts().1.is_zero() {
            let mut sum = without_angle(&power)?;
            if turns != 0 {
                let unit = Fraction::sqrt(&(-1).into()).ok()?;
                sum.add_scaled(&named("Pi"), &(unit * Fraction::from(turns)));
            }
            return Some(sum.scaled(&Fraction::ratio(1, n)));
        }
    }
    without_angle(number)
}

/// For a number that is positive, or not real. The conjugates multiply to a rational one.
fn without_angle(number: &Fraction) -> Option<Constant> {
    let Root { minimal, position } = Root::of(number)?;
    let (degree, coefficients) = (minimal.degree(), minimal.monic().coefficients());
    let mut sum =
        logarithm_of_size(coefficients[0].as_rational()?).scaled(&Fraction::ratio(1, degree));
    let (place, sign) = if degree == 2 { (0, 1 - 2 * position as i64) } else { (position, 1) };
    let is_binomial = coefficients[1..degree as usize].iter().all(Fraction::is_zero);
    if !is_binomial || !located(number)?.parts().1.is_zero() {
        let name = String::from_iter(coefficients.iter().map(|c| format!("{c},")));
        sum.add_scaled(&named(&format!("{UNNAMED}Log[{name}{place}]")), &sign.into());
    }
    Some(sum)
}
