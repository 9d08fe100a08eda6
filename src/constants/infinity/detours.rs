//! Iterated integrals at 1, along a path that passes the poles between 0 and 1 on one side.
//!
//! The path is cut at each pole. By Chen's formula, the integral of a word is the sum over its
//! cuts of the integrals along the pieces. A half circle around a pole sees only that pole's letter.

use super::integrals::integral_at_one;
use super::tabulated::imaginary_unit;
use crate::relations::{logarithm_of_size, named, number, times};
use std::collections::BTreeSet;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided};
use sumflow_sums::Constant;
use sumflow_sums::integrals::Kernel;

/// As [`integral_at_one`], through the half plane of this sign.
pub(super) fn passing(word: &[Rc<Kernel>], side: i64) -> Result<Constant, Undecided> {
    let one = Fraction::one();
    let is_rational = word.iter().all(|kernel| kernel.pole.as_rational().is_some());
    if !is_rational || word.iter().all(|kernel| kernel.pole <= one) {
        return integral_at_one(word);
    }
    let is_plain = word.iter().all(|kernel| *kernel == Kernel::plain(kernel.pole.clone()));
    let unit = imaginary_unit().filter(|_| is_plain);
    let unit =
        unit.ok_or_else(|| Undecided("an iterated integral is not taken past its pole".into()))?;
    // From here on a letter is dx/(x - a), which is -z dx/(1 - z x) for a = 1/z.
    let poles = Vec::from_iter(word.iter().map(|kernel| kernel.pole.inverse().unwrap_or_default()));
    let mut ends =
        BTreeSet::from_iter(poles.iter().filter(|a| Fraction::zero() < **a && **a < one));
    ends.insert(&one);
    let half_circle = named("Pi").scaled(&(unit * Fraction::from(-side)));

    // The integral so far of each tail of the word.
    let (mut tails, mut from) = (vec![Constant::default(); word.len()], Fraction::zero());
    tails.push(number(one.clone()));
    for to in ends {
        let size = logarithm_of_size((to - &from).as_rational().expect("the poles are rational"));
        // The pieces count their logarithms in units of their own length.
        go_on(&mut tails, &poles, |part| Ok(around(part, &from, &size)))?;
        go_on(&mut tails, &poles, |part| along(part, &from, to))?;
        go_on(&mut tails, &poles, |part| Ok(around(part, to, &size.scaled(&-&one))))?;
        if *to != one {
            go_on(&mut tails, &poles, |part| Ok(around(part, to, &half_circle)))?;
        }
        from = to.clone();
    }
    Ok(tails[0].scaled(&poles.iter().filter(|a| !a.is_zero()).map(|a| -a).product()))
}

/// Adds a piece to the path. `piece` gives the integral of a word along it.
fn go_on(
    tails: &mut [Constant],
    poles: &[Fraction],
    piece: impl Fn(&[Fraction]) -> Result<Constant, Undecided>,
) -> Result<(), Undecided> {
    for first in 0..poles.len() {
        for cut in first + 1..=poles.len() {
            if !tails[cut].is_zero() {
                let product = times(&piece(&poles[first..cut])?, &tails[cut]);
                tails[first].extend(product);
            }
        }
    }
    Ok(())
}

/// On a way so near to a point that only the logarithm there changes, by `change`.
fn around(poles: &[Fraction], point: &Fraction, change: &Constant) -> Constant {
    let first = if poles.iter().all(|a| a == point) { Fraction::one() } else { Fraction::zero() };
    (1..=poles.len() as i64)
        .fold(number(first), |it, k| times(&it, change).scaled(&Fraction::ratio(1, k)))
}

/// Between two neighbouring poles.
fn along(poles: &[Fraction], from: &Fraction, to: &Fraction) -> Result<Constant, Undecided> {
    let letters = Vec::from_iter(
        poles.iter().map(|a| ((a - from) / (to - from)).inverse().unwrap_or_default()),
    );
    let word = Vec::from_iter(letters.iter().cloned().map(Kernel::plain));
    Ok(integral_at_one(&word)?
        .scaled(&letters.iter().filter(|z| !z.is_zero()).map(|z| -z).product()))
}
