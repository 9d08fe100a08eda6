//! A coefficient as a function of the variable: found, proved, printed, and expanded back.

use super::read_back::Expander;
use super::{Direct, Reader, scope_of};
use crate::print::integrals::IntegralSpeller;
use crate::syntax::{Diagnostic, Source, parse};
use std::collections::BTreeMap;
use sumflow_algebra::Undecided;
use sumflow_sums::integrals::GeneratingFunctions;
use sumflow_sums::{Constant, Sequence};
use sumflow_systems::problem::{Coefficient, Symbols};
use sumflow_systems::proof::Differentiator;

/// How many powers of the text are read back, beyond those that fixed the function. The proof
/// does not rest on them.
const CHECKS: i64 = 20;

/// Turns the coefficients of one result into iterated integrals.
pub struct XSpace {
    start: i64,
    reader: Reader,
    direct: Direct,
    functions: GeneratingFunctions,
    differentiator: Differentiator,
    speller: IntegralSpeller,
    expander: Expander,
}

impl XSpace {
    /// For series that begin at the index `start`.
    pub fn new(symbols: &Symbols, start: i64) -> XSpace {
        let scope = scope_of(symbols);
        XSpace {
            start,
            reader: Reader::new(&scope),
            direct: Direct::new(&scope),
            functions: GeneratingFunctions::default(),
            differentiator: Differentiator::default(),
            speller: IntegralSpeller::new(symbols, &symbols.variable),
            expander: Expander::new(symbols),
        }
    }

    /// The verified text of the sum over n of a coefficient times x^n, or why none was found.
    /// An error means that a text failed its check.
    pub fn function(
        &mut self,
        entry: &Coefficient,
    ) -> Result<Result<String, Undecided>, Diagnostic> {
        let Some(closed) = &entry.closed_form else {
            return Ok(Err(Undecided("there is no closed form in n to start from".into())));
        };
        match self.checked(entry, closed) {
            Err(error) if error.is_unsupported() => Ok(Err(Undecided(error.message().into()))),
            result => result.map(Ok),
        }
    }

    fn checked(&mut self, entry: &Coefficient, closed: &str) -> Result<String, Diagnostic> {
        let source = Source::new("closed form", closed);
        let node = parse(&source)?;
        let (expr, from) = self.reader.normal_form(&node, "n").map_err(|f| source.explain(f))?;
        let from = from.max(entry.from).max(self.start);
        let mut values = BTreeMap::new();
        for (&n, text) in entry.values.range(..entry.from) {
            values.extend(self.direct.text(text, &[n])?.remove(0).map(|value| (n, value)));
        }
        let mut tabulate = |values: &mut BTreeMap<i64, Constant>, range: std::ops::Range<i64>| {
            let points = Vec::from_iter(range);
            let found = self.direct.values(&node, "n", &points).map_err(|f| source.explain(f))?;
            for (n, value) in points.into_iter().zip(found) {
                let pole = || Diagnostic::new(format!("the closed form has a pole at n = {n}"));
                values.insert(n, value.ok_or_else(pole)?);
            }
            Ok::<_, Diagnostic>(())
        };
        tabulate(&mut values, entry.from.max(self.start)..from)?;
        let beyond = |reason: Undecided| Diagnostic::new(reason.0).unsupported();
        let sequence = Sequence { closed: expr, from, values };
        let (function, fitted) = self.functions.of(&sequence).map_err(beyond)?;
        if !self.differentiator.generates(&function, &sequence).map_err(beyond)? {
            return Err(Diagnostic::new("the iterated integrals do not generate the series"));
        }
        let (mut values, end) = (sequence.values, fitted + CHECKS);
        tabulate(&mut values, from..end)?;
        values.retain(|_, value| !value.is_zero());
        let text = self.speller.text(function).map_err(beyond)?;
        match self.expander.coefficients(&text, end)? == values {
            true => Ok(text),
            false => {
                Err(Diagnostic::new("the iterated integrals do not expand back to the series"))
            }
        }
    }
}
