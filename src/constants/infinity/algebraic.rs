//! Iterated integrals at 1 whose poles are any algebraic numbers.
//!
//! The tables have the fourth and sixth roots of unity, and one letter gives a logarithm. Any other
//! word is a polynomial in Lyndon words, and those stay unnamed constants, which may yet cancel.

use super::detours::passing;
use super::tabulated::tabulated;
use crate::basis::{Level, UNNAMED, lyndon_prefix, reduce, shuffles};
use crate::principal::{logarithm, root};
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
        _ if word.iter().all(|kernel| kernel.pole.as_rational().is_some()) => {
            passing(word, side).ok()
        }
        _ if !is_plain => None,
        [letter] => logarithm(&(Fraction::one() - &letter.pole), -side)
            .map(|it| it.scaled(&-letter.pole.pow(-1))),
        _ => tabulated(word).or_else(|| at_sixth_roots(word)).or_else(|| split(word, side, known)),
    };
    let found = found.unwrap_or_else(|| named(&format!("{UNNAMED}{word:?}")));
    known.entry(word.into()).or_insert(found).clone()
}

fn at_sixth_roots(word: &[Rc<Kernel>]) -> Option<Constant> {
    let poles = || word.iter().map(|kernel| &kernel.pole).filter(|z| !z.is_zero());
    poles().all(|z| z.pow(6).is_one()).then_some(())?;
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
