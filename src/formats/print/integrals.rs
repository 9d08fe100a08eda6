//! Iterated integrals as text, each under its most familiar name.

use super::Printer;
use super::quotient::Quotient;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::Constant;
use sumflow_sums::integrals::{IntegralTerm, Kernel, linear_factor};
use sumflow_systems::problem::Symbols;

/// The variable of a general letter, as HarmonicSums calls it.
pub(crate) const INNER: &str = "VarGL";

/// Writes functions of one variable.
pub(crate) struct IntegralSpeller {
    /// The functions take the variable over this.
    end: Fraction,
    printer: Printer,
}

impl IntegralSpeller {
    pub fn new(symbols: &Symbols, variable: &str) -> IntegralSpeller {
        IntegralSpeller { end: Fraction::one(), printer: Printer::with_index(symbols, variable) }
    }

    /// The speller for functions of the variable over `end`. Their roots may only be those of x.
    pub fn up_to(self, end: &Fraction) -> IntegralSpeller {
        IntegralSpeller { end: end.clone(), ..self }
    }

    /// The variable over the end.
    pub fn argument(&mut self) -> Result<String, Undecided> {
        self.printer.fraction(&(Fraction::var(Var::X) / &self.end))
    }

    /// One summand for each iterated integral, the shortest first.
    pub fn text(
        &mut self,
        function: BTreeMap<IntegralTerm, Constant>,
    ) -> Result<String, Undecided> {
        let (argument, mut terms) = (self.argument()?, Vec::new());
        let poles = function.keys().flat_map(|term| &term.word).map(|kernel| kernel.pole.clone());
        self.printer.speller.numbers.prefer(poles.filter(Fraction::is_algebraic));
        let x = if self.end.is_one() { argument.clone() } else { format!("({argument})") };
        let scaled = Fraction::var(Var::X) / &self.end;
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
                (scale, name) = self.integral(&term.word, &argument)?;
                factor = factor.scaled(&scale);
                functions.push(&name, 1);
            }
            if !self.end.is_one() {
                let moved =
                    |c: Fraction| c.substitute(Var::X, &scaled).expect("a scale meets no pole");
                factor = factor.into_iter().map(|(constants, c)| (constants, moved(c))).collect();
            }
            let key = (term.word.len(), name, functions.clone().text());
            terms.push((
                key,
                Quotient::distributed(self.printer.constant_terms(&factor)?, &functions),
            ));
        }
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Quotient::sum(&Vec::from_iter(terms.into_iter().flat_map(|term| term.1))))
    }

    /// The most familiar name of an iterated integral, and the factor by which the word's own
    /// integral differs from it.
    fn integral(&mut self, word: &[Rc<Kernel>], x: &str) -> Result<(Fraction, String), Undecided> {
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
        let letters = letters.join(",");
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
            true => (x.trim_matches(['(', ')']).to_owned(), x.to_owned()),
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
