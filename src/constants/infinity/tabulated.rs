//! The iterated integrals from 0 to 1 that a change of variable takes to the tables.
//!
//! A value is the constant term in the expansions in Log[x] at 0 and in Log[1 - x] at 1.

use crate::basis::{Level, reduce};
use crate::functions::{factorial, sign};
use crate::relations::{named, number, times};
use std::rc::Rc;
use sumflow_algebra::Fraction;
use sumflow_sums::integrals::Kernel;
use sumflow_sums::{Constant, Monomial};

/// The letters of alternating sums.
const ZERO: u8 = 0;
const MINUS: u8 = 1;
const ONE: u8 = 2;

pub(super) fn imaginary_unit() -> Option<Fraction> {
    Fraction::sqrt(&(-1).into()).ok()
}

/// `None` outside the tables. Only a word with the poles I or -I can hold unnamed generators.
pub(super) fn tabulated(word: &[Rc<Kernel>]) -> Option<Constant> {
    word.iter().all(|kernel| kernel.branch.0.is_zero() && !kernel.subtracted).then_some(())?;
    let poles = Vec::from_iter(word.iter().map(|kernel| &kernel.pole));
    let letters = |alphabet: &[Fraction]| -> Option<Vec<u8>> {
        poles.iter().map(|z| Some(alphabet.iter().position(|own| own == *z)? as u8)).collect()
    };
    let alphabet = |middle: Fraction| [0.into(), middle, 1.into()];
    let value = if let Some(word) = letters(&alphabet((-1).into())) {
        alternating(&word)?
    } else if let Some(word) = letters(&alphabet(Fraction::ratio(1, 2))) {
        // t -> 1 - t.
        let image = Vec::from_iter(word.iter().rev().map(|letter| ONE - letter));
        alternating(&image)?.scaled(&sign(count(&word, MINUS)))
    } else if let Some(word) = letters(&alphabet(2.into())) {
        across_half(&word)?
    } else {
        poles.iter().any(|z| z.pow(2).to_i64() == Some(-1)).then_some(())?;
        let i = imaginary_unit()?;
        let word = letters(&[0.into(), i.clone(), (-1).into(), -&i, 1.into()])?;
        let [mut value, imaginary] = reduce(Level(4), &word)?;
        value.add_scaled(&imaginary, &i);
        value
    };
    // The tables' letters are z/(1 - z t).
    Some(value.scaled(&poles.iter().filter_map(|z| z.inverse()).product()))
}

fn count(word: &[u8], letter: u8) -> i64 {
    word.iter().filter(|own| **own == letter).count() as i64
}

fn alternating(word: &[u8]) -> Option<Constant> {
    let [value, _] = match word.contains(&MINUS) {
        true => reduce(Level(2), word)?,
        false => reduce(Level(1), &Vec::from_iter(word.iter().map(|letter| letter / ONE)))?,
    };
    Some(value)
}

/// A word in the poles 0, 2 and 1, whose middle letter is singular on the path: the mean of the
/// paths above and below t = 1/2. By t -> 1 - t, the first half of the path is like the second.
fn across_half(word: &[u8]) -> Option<Constant> {
    const SINGULAR: u8 = 1;
    let mut sum = Constant::default();
    for cut in 0..=word.len() {
        let (outer, rest) = word.split_at(cut);
        let singular = rest.iter().take_while(|letter| **letter == SINGULAR).count() as i64;
        for turns in (0..=singular).step_by(2) {
            // The half circle gives (I Pi)^turns/turns!.
            let factor = Fraction::from(-6).pow(turns / 2) / factorial(turns);
            let circle = Constant::term(Monomial::named("z2").pow(turns / 2), factor);
            let inner = Vec::from_iter(rest[turns as usize..].iter().rev().map(|a| ONE - a));
            let first = from_half(&inner)?.scaled(&sign(count(&inner, SINGULAR)));
            sum.extend(times(&times(&from_half(outer)?, &circle), &first));
        }
    }
    Some(sum)
}

/// The same letters from 1/2 to 1, in s = 2 t - 1. Log[1 - s] is Log[1 - t] + ln2.
fn from_half(word: &[u8]) -> Option<Constant> {
    let image = Vec::from_iter(word.iter().map(|&letter| [MINUS, ZERO, ONE][usize::from(letter)]));
    let (mut sum, mut power) = (Constant::default(), number(Fraction::one()));
    for leading in 0..=image.iter().take_while(|letter| **letter == ONE).count() {
        sum.extend(times(&power, &alternating(&image[leading..])?));
        power = times(&power, &named("ln2")).scaled(&Fraction::ratio(-1, leading as i64 + 1));
    }
    Some(sum.scaled(&sign(word.len() as i64 - count(word, ONE))))
}
