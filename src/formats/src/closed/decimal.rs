//! Exact values as decimals, with every printed digit proved up to rounding.

use super::Printer;
use super::quotient::Quotient;
use crate::convert::Scope;
use crate::syntax::{Node, Source, parse};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical, Fraction, Undecided};
use sumflow_sums::{Constant, Monomial};

/// Cancellation may cost this many bits before a value counts as too near to 0.
const CANCELLATION: i64 = 1 << 18;

impl Printer {
    /// A value to so many significant digits. Symbols that have no value stay as factors.
    pub fn decimal(&mut self, constant: &Constant, digits: u32) -> Result<String, Undecided> {
        let mut groups = BTreeMap::<_, Constant>::new();
        for (constants, coefficient) in constant.iter() {
            let (known, symbolic): (Vec<_>, Vec<_>) =
                constants.factors().partition(|(name, _)| named(name, 64).is_some());
            let (number, rest) = match Approximation::of(coefficient, 64) {
                Some(_) => (coefficient.clone(), Fraction::one()),
                None => (Fraction::one(), coefficient.clone()),
            };
            let group = groups.entry((Monomial::from_iter(symbolic), rest)).or_default();
            group.add_term(known.into_iter().collect(), number);
        }
        let mut terms = Vec::new();
        for ((symbolic, rest), number) in groups {
            let needed = i64::from(digits) * 10 / 3 + 32;
            let precisions =
                (0..).map(|k| needed + (64 << k)).take_while(|b| *b < needed + CANCELLATION);
            let mut attempts =
                precisions.filter_map(|bits| approximate(&number, bits)?.digits(digits));
            let (real, imaginary) = attempts.next().ok_or_else(|| {
                Undecided("a value cannot be told from 0: its constants may have a relation".into())
            })?;
            let parts = [real, imaginary.map(|digits| digits + "*I")].into_iter().flatten();
            let parts = parts.map(|digits| {
                let mut part =
                    Quotient { negative: digits.starts_with('-'), ..Quotient::default() };
                part.push(digits.trim_start_matches('-'), 1);
                part
            });
            let factors = self.constant_terms(&Constant::term(symbolic, rest))?;
            terms.push(Quotient::of_sum(parts.collect()).times(&Quotient::of_sum(factors)));
        }
        Ok(Quotient::sum(&terms))
    }
}

fn approximate(constant: &Constant, bits: i64) -> Option<Approximation> {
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

/// The number that a constant's name stands for, if any.
fn named(name: &str, bits: i64) -> Option<Approximation> {
    number(&parse(&Source::new("constant", name)).ok()?, bits)
}

fn number(node: &Node, bits: i64) -> Option<Approximation> {
    let (scope, exact) = (Scope::default(), |value: Fraction| Approximation::of(&value, bits));
    let weight = |digits: &str| digits.parse::<u8>().ok().filter(|w| *w > 1).map(i64::from);
    let (function, argument) = match (node.symbol(), node.call()) {
        (Some("Pi"), _) => (Classical::Pi, exact(1.into())),
        (Some("E"), _) => (Classical::Exp, exact(1.into())),
        (Some("EulerGamma"), _) => (Classical::EulerGamma, exact(1.into())),
        (Some("Catalan"), _) => (Classical::Catalan, exact(1.into())),
        (Some("ln2"), _) => (Classical::Log, exact(2.into())),
        (Some(name), _) if name.starts_with("li") => {
            let weight = weight(name.strip_prefix("li")?.strip_suffix("half")?)?;
            (Classical::PolyLog(weight), exact(Fraction::ratio(1, 2)))
        }
        (Some(name), _) if name != "I" => {
            (Classical::Zeta, exact(weight(name.strip_prefix('z')?)?.into()))
        }
        _ if scope.is_fraction(node) => return exact(scope.fraction(node).ok()?),
        (_, Some(("PolyLog", [weight, argument]))) => (
            Classical::PolyLog(weight.integer().filter(|w| w.abs() < 100)?),
            number(argument, bits),
        ),
        (_, Some(("Log", [argument]))) => (Classical::Log, number(argument, bits)),
        (_, Some(("Sqrt", [argument]))) => (Classical::Sqrt, number(argument, bits)),
        (_, Some(("Gamma", [argument]))) => (Classical::Gamma, number(argument, bits)),
        _ => return None,
    };
    argument?.apply(function)
}
