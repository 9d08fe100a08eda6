//! Exact values as decimals, beside the symbols that have no value.

use crate::closed::partial_sums;
use crate::convert::Scope;
use crate::print::Printer;
use crate::print::quotient::Quotient;
use crate::syntax::{Node, Source, parse};
use crate::value::polylogarithm_in_sums;
use std::cell::RefCell;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical, Fraction, Undecided};
use sumflow_analysis::complex_n::finite_part;
use sumflow_constants::{around, decimal, infinity};
use sumflow_sums::{Constant, Monomial};

impl Printer {
    /// A value to so many significant digits. Symbols that have no value stay as factors.
    pub fn decimal(&mut self, constant: &Constant, digits: u32) -> Result<String, Undecided> {
        let mut groups = BTreeMap::<_, Constant>::new();
        for (constants, coefficient) in constant.iter() {
            let (known, symbolic): (Vec<_>, Vec<_>) =
                constants.factors().partition(|(name, _)| approximate(name, 64).is_some());
            let (number, rest) = match Approximation::of(coefficient, 64) {
                Some(_) => (coefficient.clone(), Fraction::one()),
                None => (Fraction::one(), coefficient.clone()),
            };
            let group = groups.entry((Monomial::from_iter(symbolic), rest)).or_default();
            group.add_term(known.into_iter().collect(), number);
        }
        let mut terms = Vec::new();
        for ((symbolic, rest), number) in groups {
            let (real, imaginary) = decimal::digits(&number, digits, approximate)?;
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
pub fn approximate(name: &str, bits: i64) -> Option<Approximation> {
    thread_local! {
        /// A result holds the same few constants in many terms.
        static KNOWN: RefCell<BTreeMap<(String, i64), Option<Approximation>>> = RefCell::default();
    }
    if around::is_around(name) {
        return around::enclose(name, bits);
    }
    let key = (name.to_owned(), bits);
    KNOWN.with_borrow(|known| known.get(&key).cloned()).unwrap_or_else(|| {
        let source = Source::new("constant", name);
        let value = parse(&source).ok().and_then(|node| number(&node, bits));
        KNOWN.with_borrow_mut(|known| known.insert(key, value.clone()));
        value
    })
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
        (_, Some(("S" | "Sum", _))) => {
            return infinity::enclose_limit(&partial_sums(node, &scope)?.ok()?, bits);
        }
        (_, Some(("H" | "HPL", _))) => {
            return decimal::enclosure(&polylogarithm_in_sums(node)?, bits, &approximate);
        }
        (_, Some(("PolyGamma", [order, argument]))) => {
            let order = order.integer().filter(|order| (0..100).contains(order))?;
            return number(argument, bits)?.polygamma(order);
        }
        (_, Some(("Log", [argument]))) => (Classical::Log, number(argument, bits)),
        (_, Some((head @ ("ArcTan" | "ArcTanh"), [argument]))) => {
            let unit = Approximation::exactly(
                if head == "ArcTan" { [0.0, 1.0] } else { [1.0, 0.0] },
                bits,
            );
            let (x, one) = (number(argument, bits)?.times(&unit), Approximation::integer(1, bits));
            let logarithm = one.plus(&x).over(&one.minus(&x)).apply(Classical::Log)?;
            return Some(logarithm.over(&unit.plus(&unit)));
        }
        (_, Some(("Sqrt", [argument]))) => (Classical::Sqrt, number(argument, bits)),
        (_, Some(("Gamma", [argument]))) => (Classical::Gamma, number(argument, bits)),
        (_, Some(("FinitePart", [sum]))) => {
            return finite_part(&partial_sums(sum, &scope)?.ok()?, bits, approximate);
        }
        _ => return None,
    };
    argument?.apply(function)
}
