//! Shows that a constant is not 0.

use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Fraction};
use sumflow_sums::Constant;

/// The precision at which a number that may still be 0 is given up.
const BITS: i64 = 512;

/// Gives the number that a constant's name stands for to so many bits, and nothing for a symbol.
pub type Named = fn(&str, i64) -> Option<Approximation>;

/// Whether a constant is provably not 0: at some values of its symbols, an enclosure shows it.
/// That different constants are independent is only a conjecture.
pub(crate) fn is_nonzero(constant: &Constant, named: Named) -> bool {
    told_from_zero(constant, named) == Some(true)
}

/// Whether a constant has enclosures, and none of them shows that it is not 0.
pub fn seems_zero(constant: &Constant, named: Named) -> bool {
    told_from_zero(constant, named) == Some(false)
}

/// `None` if a number in it has no enclosure.
fn told_from_zero(constant: &Constant, named: Named) -> Option<bool> {
    let sample = |number: usize| Fraction::ratio(1009 + 37 * (number as i64).pow(3), 541);
    let encloses = |bits: i64| {
        let (mut sum, mut symbols) = (Approximation::integer(0, bits), BTreeMap::new());
        for (constants, coefficient) in constant.iter() {
            let mut number = coefficient.clone();
            for var in coefficient.variables().filter(|var| !var.is_generator()) {
                number =
                    number.substitute(var, &sample(var.as_parameter().map_or(0, |k| k + 1)))?;
            }
            let mut term = Approximation::of(&number, bits)?;
            for (name, power) in constants.factors() {
                let next = symbols.len() + 100;
                let value = named(name, bits).or_else(|| {
                    (!is_number(name)).then_some(())?;
                    Approximation::of(symbols.entry(name).or_insert_with(|| sample(next)), bits)
                });
                term = term.times(&value?.pow(power));
            }
            sum = sum.plus(&term);
        }
        Some(!sum.may_be_zero())
    };
    encloses(64).filter(|is_told| *is_told).or_else(|| encloses(BITS))
}

/// Whether a name such as `Gamma[1/3]` stands for one number, so that no other may replace it.
fn is_number(name: &str) -> bool {
    let is_fixed = |(_, inside): (_, &str)| !inside.contains(char::is_alphabetic);
    name.contains("Infinity") || name.split_once('[').is_some_and(is_fixed)
}
