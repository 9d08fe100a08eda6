//! Iterated integrals at 1 whose poles are any algebraic numbers.
//!
//! The tables have the fourth and sixth roots of unity, which a change of variable may reach, and one
//! letter gives a logarithm. Any other word is a polynomial in Lyndon words. Those stay unnamed
//! constants, which may yet cancel.

use super::detours::passing;
use super::tabulated::tabulated;
use crate::basis::principal::{logarithm, root};
use crate::basis::{Level, UNNAMED, lyndon_prefix, reduce, shuffles};
use crate::relations::{named, times};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided};
use sumflow_sums::Constant;
use sumflow_sums::integrals::Kernel;

/// A longer word is not taken apart: its shuffles are too many.
const LONGEST_SPLIT: usize = 4;

type Word = Vec<Rc<Kernel>>;

/// As [`integral_at_one`](super::integral_at_one), past the poles through the upper half plane.
/// The value need not be [named](is_named).
pub fn integral_above(word: &[Rc<Kernel>]) -> Result<Constant, Undecided> {
    Ok(value(word, 1, &mut BTreeMap::new()))
}

/// As [`integral_above`], through the lower half plane.
pub fn integral_below(word: &[Rc<Kernel>]) -> Result<Constant, Undecided> {
    Ok(value(word, -1, &mut BTreeMap::new()))
}

/// Whether all constants in a value have a name that can be printed and evaluated.
pub fn is_named(value: &Constant) -> bool {
    value.keys().flat_map(|c| c.factors()).all(|(name, _)| !name.starts_with(UNNAMED))
}

fn value(word: &[Rc<Kernel>], side: i64, known: &mut BTreeMap<Word, Constant>) -> Constant {
    if let Some(value) = known.get(word) {
        return value.clone();
    }
    let is_plain = word.iter().all(|kernel| *kernel == Kernel::plain(kernel.pole.clone()));
    let found = match word {
        [letter, rest @ ..] if is_plain && rest.iter().all(|it| it == letter) => {
            power_of_logarithm(&letter.pole, word.len() as i64, side)
        }
        _ if word.iter().all(|kernel| kernel.pole.as_rational().is_some()) => {
            passing(word, side).ok()
        }
        _ if !is_plain => None,
        _ => (in_tables(word).or_else(|| reversed(word, in_tables)))
            .or_else(|| by_halves(word))
            .or_else(|| split(word, side, known)),
    };
    let found = found.unwrap_or_else(|| named(&format!("{UNNAMED}{word:?}")));
    known.entry(word.into()).or_insert(found).clone()
}

/// The word that repeats one letter.
fn power_of_logarithm(z: &Fraction, length: i64, side: i64) -> Option<Constant> {
    if z.is_zero() || z.is_one() {
        return Some(Constant::default());
    }
    let first = logarithm(&(Fraction::one() - z), -side)?.scaled(&-z.pow(-1));
    Some(
        (2..=length).fold(first.clone(), |it, k| times(&it, &first).scaled(&Fraction::ratio(1, k))),
    )
}

/// For poles on the unit circle, none of which lies on the path.
fn in_tables(word: &[Rc<Kernel>]) -> Option<Constant> {
    let are_roots = |order| word.iter().all(|it| it.pole.is_zero() || it.pole.pow(order).is_one());
    if are_roots(4) { tabulated(word) } else { are_roots(6).then(|| at_sixth_roots(word))? }
}

/// The `value` of a word after t -> 1 - t.
fn reversed(word: &[Rc<Kernel>], value: fn(&[Rc<Kernel>]) -> Option<Constant>) -> Option<Constant> {
    let (mut image, mut factor) = (Vec::new(), Fraction::one());
    for z in word.iter().rev().map(|kernel| &kernel.pole) {
        let scale = (Fraction::one() - z).inverse();
        let pole =
            scale.as_ref().map(|scale| if z.is_zero() { Fraction::one() } else { -z * scale });
        image.push(Kernel::plain(pole.unwrap_or_default()));
        factor *= scale.unwrap_or_else(Fraction::one);
    }
    Some(value(&image)?.scaled(&factor))
}

/// By Chen's formula for a cut at t = 1/2. For u = t/(1 - t), which goes to infinity, that is u = 1.
fn by_halves(word: &[Rc<Kernel>]) -> Option<Constant> {
    let is_near = |z: &Fraction| z.is_one() || (z - Fraction::one()).pow(12).is_one();
    let passes = word.iter().all(|it| is_near(&it.pole) && it.pole.to_i64() != Some(2));
    (passes && word.len() <= LONGEST_SPLIT).then_some(())?;
    let mut sum = Constant::default();
    for (outer, inner) in (0..=word.len()).map(|cut| word.split_at(cut)) {
        sum.extend(times(&reversed(outer, to_half)?, &to_half(inner)?));
    }
    Some(sum)
}

/// From 0 to 1/2, in u. There dt/(1 - z t) is du/((1 + u) (1 - (z - 1) u)).
fn to_half(word: &[Rc<Kernel>]) -> Option<Constant> {
    let one = Fraction::one();
    let mut images = vec![(Vec::new(), one.clone())];
    for z in word.iter().map(|kernel| &kernel.pole) {
        let letters = match z.inverse() {
            None => [(-&one, -&one), (Fraction::zero(), one.clone())],
            Some(scale) => [(-&one, scale.clone()), (z - &one, &one - scale)],
        };
        let longer = images.iter().flat_map(|(image, factor): &(Word, _)| {
            let letters = letters.iter().filter(|(_, c)| !c.is_zero());
            letters.map(move |(pole, c)| {
                ([&image[..], &[Kernel::plain(pole.clone())]].concat(), factor * c)
            })
        });
        images = longer.collect();
    }
    let mut sum = Constant::default();
    for (image, factor) in images {
        sum.add_scaled(&in_tables(&image)?, &factor);
    }
    Some(sum)
}

fn at_sixth_roots(word: &[Rc<Kernel>]) -> Option<Constant> {
    let poles = || word.iter().map(|kernel| &kernel.pole).filter(|z| !z.is_zero());
    let unit = root(&(-1).into(), 3, 1)?;
    let alphabet =
        Vec::from_iter([Fraction::zero()].into_iter().chain((1..=6).map(|j| unit.pow(j))));
    let letter = |kernel: &Rc<Kernel>| Some(alphabet.iter().position(|z| *z == kernel.pole)? as u8);
    let [mut value, imaginary] =
        reduce(Level(6), &Option::<Vec<_>>::from_iter(word.iter().map(letter))?)?;
    value.add_scaled(&imaginary, &Fraction::sqrt(&(-1).into()).ok()?);
    // The tables' letters are z/(1 - z t).
    Some(value.scaled(&poles().map(|z| z.pow(-1)).product()))
}

/// The shuffle of a word's first Lyndon factor with its rest has that word as its largest term.
fn split(word: &[Rc<Kernel>], side: i64, known: &mut BTreeMap<Word, Constant>) -> Option<Constant> {
    let (first, rest) = word.split_at(lyndon_prefix(word));
    (!rest.is_empty() && word.len() <= LONGEST_SPLIT).then_some(())?;
    let mut sum = times(&value(first, side, known), &value(rest, side, known));
    let (same, smaller): (Vec<_>, Vec<_>) =
        shuffles(first, rest).into_iter().partition(|it| it == word);
    smaller.iter().for_each(|other| sum.add_scaled(&value(other, side, known), &(-1).into()));
    Some(sum.scaled(&Fraction::ratio(1, same.len() as i64)))
}
