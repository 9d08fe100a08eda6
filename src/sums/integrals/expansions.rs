//! The series of iterated integrals at 0, from their definition.

use super::function::{IntegralTerm, Kernel};
use super::puiseux::Puiseux;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided};

/// Keeps the longest series so far of each iterated integral.
#[derive(Default)]
pub struct Expansions {
    series: BTreeMap<Vec<Rc<Kernel>>, (i64, Rc<Puiseux>)>,
}

impl Expansions {
    /// The coefficient of x^n in a term, which must be a power series.
    pub fn coefficient(&mut self, term: &IntegralTerm, n: i64) -> Result<Fraction, Undecided> {
        let series = self.expand(term, &Fraction::one(), n.max(0) + 1)?;
        match series.known().filter(|known| known.start >= 0) {
            Some(_) => Ok(series.coefficient(n)),
            None => Err(Undecided("an iterated integral is no power series".into())),
        }
    }

    /// The first `length` terms of R P GL_w.
    pub(super) fn expand(
        &mut self,
        term: &IntegralTerm,
        rational: &Fraction,
        length: i64,
    ) -> Result<Puiseux, Undecided> {
        let word = self.word_series(&term.word, length);
        let word = word.ok_or_else(|| Undecided("an iterated integral diverges at 0".into()))?;
        Ok(term.branch.series(rational, length).times(&word))
    }

    fn word_series(&mut self, word: &[Rc<Kernel>], length: i64) -> Option<Rc<Puiseux>> {
        let Some((kernel, inner)) = word.split_first() else {
            return Some(Puiseux::rational(&Fraction::one(), length).into());
        };
        if let Some((_, known)) = self.series.get(word).filter(|known| known.0 >= length) {
            return Some(known.clone());
        }
        let mut parts = kernel.parts().into_iter().map(|(r, branch)| branch.series(&r, length));
        let first = parts.next()?;
        let letter = parts.try_fold(first, |sum, part| sum.plus(&part))?;
        let series = Rc::new(letter.times(&*self.word_series(inner, length)?).integral()?);
        self.series.insert(word.to_vec(), (length, series.clone()));
        Some(series)
    }
}
