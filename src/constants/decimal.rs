//! The constants as decimals, with every digit proved up to rounding.

use crate::around;
use sumflow_algebra::{Approximation, Classical, Fraction, Undecided};
use sumflow_sums::Constant;

/// Cancellation may cost this many bits before a value counts as too near to 0.
const CANCELLATION: i64 = 1 << 18;
/// The same where it holds a sum to infinity or its like, whose digits are dearer.
const CANCELLATION_IN_SUMS: i64 = 1 << 11;

/// The number that a symbol such as `z3` or `li4half` stands for, to so many bits.
pub fn of_symbol(name: &str, bits: i64) -> Option<Approximation> {
    let weight = |digits: &str| digits.parse::<u8>().ok().filter(|w| *w > 1).map(i64::from);
    let (function, argument) = match name {
        _ if around::is_around(name) => return around::enclose(name, bits),
        "Pi" => (Classical::Pi, 1.into()),
        "E" => (Classical::Exp, 1.into()),
        "EulerGamma" => (Classical::EulerGamma, 1.into()),
        "Catalan" => (Classical::Catalan, 1.into()),
        "ln2" => (Classical::Log, 2.into()),
        _ => match name.strip_prefix("li") {
            Some(rest) => {
                (Classical::PolyLog(weight(rest.strip_suffix("half")?)?), Fraction::ratio(1, 2))
            }
            None => (Classical::Zeta, weight(name.strip_prefix('z')?)?.into()),
        },
    };
    Approximation::of(&argument, bits)?.apply(function)
}

/// A value to about so many bits; `None` if `named` lacks one of its constants.
pub fn enclosure(
    constant: &Constant,
    bits: i64,
    named: &impl Fn(&str, i64) -> Option<Approximation>,
) -> Option<Approximation> {
    let mut sum = Approximation::of(&Fraction::zero(), bits)?;
    for (constants, coefficient) in constant.iter() {
        let mut term = Approximation::of(coefficient, bits)?;
        for (name, power) in constants.factors() {
            term = term.times(&named(name, bits)?.pow(power));
        }
        sum = sum.plus(&term);
    }
    Some(sum)
}

/// The real and the imaginary part to so many digits, as in [`Approximation::digits`].
/// `named` gives each constant to any number of bits.
pub fn digits(
    constant: &Constant,
    count: u32,
    named: impl Fn(&str, i64) -> Option<Approximation>,
) -> Result<(Option<String>, Option<String>), Undecided> {
    let approximate = |bits| enclosure(constant, bits, &named)?.digits(count);
    let needed = i64::from(count) * 10 / 3 + 32;
    let mut names = constant.keys().flat_map(|constants| constants.factors());
    let has_sums = names.any(|(name, _)| {
        ["S[", "Sum[", "H", "PolyGamma"].iter().any(|head| name.starts_with(head))
    });
    let spare = if has_sums { CANCELLATION_IN_SUMS } else { CANCELLATION };
    let mut precisions = (0..).map(|k| needed + (64 << k)).take_while(|b| *b < needed + spare);
    precisions.find_map(approximate).ok_or_else(|| {
        Undecided("a value cannot be told from 0: its constants may have a relation".into())
    })
}
