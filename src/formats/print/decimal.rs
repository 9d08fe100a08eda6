//! Exact values as decimals, beside the symbols that have no value.

use super::Printer;
use super::quotient::Quotient;
use crate::convert::Scope;
use crate::syntax::{Node, Source, parse};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical, Fraction, Undecided};
use sumflow_constants::decimal;
use sumflow_sums::{Constant, Monomial};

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
            let (real, imaginary) = decimal::digits(&number, digits, named)?;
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

/// The number that a constant's name stands for, if any.
fn named(name: &str, bits: i64) -> Option<Approximation> {
    number(&parse(&Source::new("constant", name)).ok()?, bits)
}

fn number(node: &Node, bits: i64) -> Option<Approximation> {
    let scope = Scope::default();
    let (function, argument) = match (node.symbol(), node.call()) {
        (Some(name), _) if name != "I" => return decimal::of_symbol(name, bits),
        _ if scope.is_fraction(node) => {
            return Approximation::of(&scope.fraction(node).ok()?, bits);
        }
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
