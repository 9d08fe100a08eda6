//! Numbers that are known only to some digits. `Around[c, e]` is a named constant: some complex
//! number within e of c. Its name is all there is to know, so results carry it wherever they go.

use crate::relations::{named, number};
use crate::written::Decimal;
use std::collections::BTreeSet;
use sumflow_algebra::{Approximation, Classical, Fraction, Integer, Undecided};
use sumflow_sums::Constant;

const HEAD: &str = "Around[";

/// The constant within `error` of `centre`, which are rational.
pub fn around(centre: &Fraction, error: &Fraction) -> Constant {
    let sign = Fraction::from(if *centre < Fraction::zero() { -1 } else { 1 });
    let error = error.clone().max(-error);
    named(&format!("{HEAD}{},{}]", text(&(centre * &sign)), text(&error))).scaled(&sign)
}

/// A decimal fraction is written over a power of 10, so that its digits show.
fn text(number: &Fraction) -> String {
    let denominator = number.denominator();
    let bits = denominator.as_rational().map_or(0, |it| it.numerator().bits() as i64);
    let scaled = |places: i64| number * Fraction::from(10).pow(places);
    match (bits / 4..=bits).find(|&places| scaled(places).denominator().is_one()) {
        Some(places @ 1..) => format!("{}/10^{places}", scaled(places)),
        _ => number.to_string(),
    }
}

/// Whether a constant's name is that of such a number.
pub fn is_around(name: &str) -> bool {
    name.starts_with(HEAD)
}

/// The ball that a name stands for.
pub fn enclose(name: &str, bits: i64) -> Option<Approximation> {
    centre_and_error(name, bits).map(|(centre, error)| centre.widened(&error))
}

/// The two numbers in a name.
pub fn centre_and_error(name: &str, bits: i64) -> Option<(Approximation, Approximation)> {
    let number = |text: &str| {
        let whole = |text| Integer::parse(text).map(Fraction::from);
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let below = match below.strip_prefix("10^") {
            Some(places) => Fraction::from(10).pow(places.parse::<u32>().ok()?.into()),
            None => whole(below)?,
        };
        Approximation::of(&(whole(above)? * below.inverse()?), bits)
    };
    let (centre, error) = name.strip_prefix(HEAD)?.strip_suffix(']')?.split_once(',')?;
    number(centre).zip(number(error))
}

/// A ball in decimals, such as `-1.25e-7`.
pub struct Rounded {
    /// `0` if it may be 0.
    pub real: String,
    /// Likewise.
    pub imaginary: String,
    /// No point of the ball is farther from that number.
    pub error: String,
}

impl Rounded {
    /// With at most so many digits in each part, and no more than one beyond those that it has.
    pub fn of(ball: &Approximation, digits: u32) -> Result<Rounded, Undecided> {
        let rounded = |part: Approximation| {
            let count = digits.min(part.accuracy().clamp(0, 1 << 28) as u32 * 3 / 10 + 2);
            let text = if part.may_be_zero() {
                "0".into()
            } else {
                part.midpoint(part.bits()).decimal(count)
            };
            let distance =
                part.minus(&Approximation::of(&exactly(&text)?, part.bits() + 64)?).size();
            Some((text, distance.times(&distance)))
        };
        let parts = ball
            .is_finite()
            .then(|| ball.parts())
            .and_then(|(re, im)| rounded(re).zip(rounded(im)));
        let ((real, across), (imaginary, up)) =
            parts.ok_or_else(|| Undecided("a value is not known to any digit".into()))?;
        let error = across.plus(&up).size().apply(Classical::Sqrt).expect("it is finite");
        Ok(Rounded { real, imaginary, error: Self::above(&error) })
    }

    /// Two digits that are at least the size of a ball. Rounding takes off a tenth at most.
    pub fn above(bound: &Approximation) -> String {
        bound.size().times(&Approximation::exactly([1.125, 0.0], 64)).size().decimal(2)
    }
}

/// Names the balls of one problem.
#[derive(Default)]
pub struct Namer(BTreeSet<Constant>);

impl Namer {
    /// A constant that holds a ball, with at most so many digits. Two balls may look alike and hold
    /// different numbers, so a name that is taken gets a larger error.
    pub fn name(&mut self, ball: &Approximation, digits: u32) -> Result<Constant, Undecided> {
        let Rounded { real, imaginary, error } = Rounded::of(ball, digits)?;
        let [real, imaginary, error] =
            [real, imaginary, error].map(|it| exactly(&it).expect("it was read before"));
        let mut fresh = |centre: &Fraction| {
            if error.is_zero() {
                return number(centre.clone());
            }
            let names = (100..).map(|k| around(centre, &(&error * Fraction::ratio(k, 100))));
            let is_new = |it: &Constant| {
                !self.0.contains(&it.scaled(&(-1).into())) && self.0.insert(it.clone())
            };
            { names }.find(is_new).expect("there is no last one")
        };
        let mut value = fresh(&real);
        if !imaginary.is_zero() {
            value.add_scaled(&fresh(&imaginary), &Fraction::sqrt(&(-1).into())?);
        }
        Ok(value)
    }
}

/// The value of a decimal such as `-1.25e-7`.
fn exactly(text: &str) -> Option<Fraction> {
    let size = text.trim_start_matches('-');
    let value = Decimal::at_start(size, &["e"]).filter(|it| it.length == size.len())?.value();
    Some(if size == text { value } else { -value })
}
