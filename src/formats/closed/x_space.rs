//! A coefficient as a function of the variable: found, proved, printed, and expanded back.

use super::read_back::{Expander, INNER};
use super::{Direct, Reader, scope_of};
use crate::print::Printer;
use crate::print::quotient::Quotient;
use crate::syntax::{Diagnostic, Source, parse};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::integrals::{GeneratingFunctions, IntegralTerm, Kernel, linear_factor};
use sumflow_sums::{Constant, Sequence};
use sumflow_systems::problem::{Coefficient, Symbols};
use sumflow_systems::proof::Differentiator;

/// How many powers of the text are read back, beyond those that fixed the function. The proof
/// does not rest on them.
const CHECKS: i64 = 20;

/// Turns the coefficients of one result into iterated integrals.
pub struct XSpace {
    variable: String,
    start: i64,
    reader: Reader,
    direct: Direct,
    functions: GeneratingFunctions,
    differentiator: Differentiator,
    printer: Printer,
    expander: Expander,
}

impl XSpace {
    /// For series that begin at the index `start`.
    pub fn new(symbols: &Symbols, start: i64) -> XSpace {
        let scope = scope_of(symbols);
        XSpace {
            variable: symbols.variable.clone(),
            start,
            reader: Reader::new(&scope),
            direct: Direct::new(&scope),
            functions: GeneratingFunctions::default(),
            differentiator: Differentiator::default(),
            printer: Printer::with_index(symbols, &symbols.variable),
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
        let text = self.text(function).map_err(beyond)?;
        match self.expander.coefficients(&text, end)? == values {
            true => Ok(text),
            false => {
                Err(Diagnostic::new("the iterated integrals do not expand back to the series"))
            }
        }
    }

    fn text(&mut self, function: BTreeMap<IntegralTerm, Constant>) -> Result<String, Undecided> {
        let poles = function.keys().flat_map(|term| &term.word).map(|kernel| kernel.pole.clone());
        self.printer.speller.numbers.prefer(poles.filter(Fraction::is_algebraic));
        let (x, mut terms) = (self.variable.clone(), Vec::new());
        for (term, mut factor) in function {
            let mut functions = Quotient::default();
            for (z, power) in term.branch.0.iter() {
                // 1/Sqrt[1 - x] reads better than Sqrt[1 - x]/(1 - x).
                let zero = z.inverse().unwrap_or_default();
                let lowered = factor.iter().all(|(_, c)| c.substitute(Var::X, &zero).is_none());
                factor = factor.scaled(&linear_factor(z).pow(lowered.into()));
                self.push_power(&mut functions, z, power - Fraction::from(i64::from(lowered)), &x)?;
            }
            let mut name = String::new();
            if !term.word.is_empty() {
                let scale;
                (scale, name) = self.integral(&term.word)?;
                factor = factor.scaled(&scale);
                functions.push(&name, 1);
            }
            let key = (term.word.len(), name, functions.clone().text());
            terms.push((
                key,
                Quotient::of_sum(self.printer.constant_terms(&factor)?).times(&functions),
            ));
        }
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Quotient::sum(&Vec::from_iter(terms.into_iter().map(|term| term.1))))
    }

    /// The most familiar name of an iterated integral, and the factor by which the word's own
    /// integral differs from it.
    fn integral(&mut self, word: &[Rc<Kernel>]) -> Result<(Fraction, String), Undecided> {
        let (mut scale, mut letters) = (Fraction::one(), Vec::new());
        let is_rational = word.iter().all(|kernel| kernel.branch.0.is_zero());
        let is_harmonic = word.iter().all(|kernel| matches!(kernel.pole.to_i64(), Some(-1..=1)));
        for kernel in word {
            letters.push(match kernel.pole.inverse() {
                _ if !is_rational => self.letter(kernel)?,
                Some(zero) if !is_harmonic => {
                    scale *= -&zero;
                    self.printer.speller.quotient(&zero, "")?.text()
                }
                _ => kernel.pole.to_string(),
            });
        }
        let (letters, x) = (letters.join(","), &self.variable);
        Ok(match (is_rational, is_harmonic) {
            (true, true) => (scale, format!("H[{letters},{x}]")),
            (true, false) => (scale, format!("G[{letters},{x}]")),
            (false, _) => (scale, format!("GL[{{{letters}}},{x}]")),
        })
    }

    fn letter(&mut self, kernel: &Kernel) -> Result<String, Undecided> {
        let (mut powers, mut letter) = (kernel.branch.0.clone(), Quotient::default());
        if !kernel.subtracted {
            powers.add_term(kernel.pole.clone(), (-1).into());
        }
        for (z, power) in powers {
            self.push_power(&mut letter, &z, power, INNER)?;
        }
        let text = letter.text();
        Ok(if kernel.subtracted { format!("({text} - 1)/{INNER}") } else { text })
    }

    /// Multiplies by a power of 1 - z x, or of x if z is 0.
    fn push_power(
        &mut self,
        onto: &mut Quotient,
        z: &Fraction,
        power: Fraction,
        x: &str,
    ) -> Result<(), Undecided> {
        let speller = &mut self.printer.speller;
        let (inside, base) = match z.is_zero() {
            true => (x.to_owned(), x.to_owned()),
            false => {
                let slope = speller.quotient(&(-z * Fraction::var(Var::X)), x)?;
                let inside = Quotient::sum(&[Quotient::default(), slope]);
                (inside.clone(), format!("({inside})"))
            }
        };
        match (power.to_i64(), (&power + &power).to_i64()) {
            (Some(whole), _) => onto.push(&base, whole),
            (_, Some(halves)) => onto.push(&format!("Sqrt[{inside}]"), halves),
            _ => onto.push(&format!("{base}^({})", speller.quotient(&power, "")?.text()), 1),
        }
        Ok(())
    }
}
