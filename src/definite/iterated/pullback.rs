//! A polylogarithm of a rational function, as iterated integrals in t.
//!
//! Its derivative is one of lower weight times a dLog, and its finite part at t = 0 fixes the rest.

use super::constants::divided_power;
use super::words::integrated;
use super::{End, Ends, has_no_zero, letters_of, one};
use crate::input::{Iterated, Outcome, beyond};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::relations::times;
use sumflow_sums::Constant;

impl Ends {
    /// The letters are those of [`Tree::Polylogarithm`](crate::Tree::Polylogarithm).
    pub(crate) fn polylogarithm(
        &mut self,
        letters: &[Fraction],
        x: &Fraction,
    ) -> Outcome<Iterated> {
        let Some((z, inner)) = letters.split_first() else { return Ok(one()) };
        let (base, factor) = match z.inverse() {
            Some(inverse) => (Fraction::one() - z * x, -inverse),
            None => (x.clone(), Fraction::one()),
        };
        let (first, own) = letters_of(&base);
        let is_negative = first.as_rational().is_some_and(|it| it.is_negative());
        if !own.iter().all(|(letter, _)| has_no_zero(letter)) || is_negative && !z.is_zero() {
            return beyond("the argument of a polylogarithm passes 0 or a branch point");
        }
        let own = Vec::from_iter(own.into_iter().map(|(p, m)| (p, &factor * Fraction::from(m))));
        let mut function = integrated(&self.polylogarithm(inner, x)?, &own);
        let constant = match inner.is_empty() {
            true => self.logarithm(&first)?.scaled(&factor),
            false => self.at_zero(letters, x)?,
        };
        function.extend(constant.into_iter().map(|(constants, c)| ((Vec::new(), constants), c)));
        Ok(function)
    }

    fn at_zero(&mut self, letters: &[Fraction], x: &Fraction) -> Outcome<Constant> {
        let (first, u) = (letters_of(x).0, Fraction::var(Var::X));
        // A path in u from 0 to x(0), and what 1 - u is near its end.
        let (path, gap) = match x.valuation(Var::X).unwrap_or(1) {
            _ if letters.iter().all(Fraction::is_zero) => {
                return Ok(divided_power(&self.logarithm(&first)?, letters.len() as i64));
            }
            1.. => return Ok(Constant::default()),
            0 => (&first * u, Fraction::one() - x / &first),
            _ if first.as_rational().is_none() => return beyond("a parameter decides on a branch"),
            _ => {
                let side = Fraction::from(if first < Fraction::zero() { -1 } else { 1 });
                (&side * u / End::One.distance(), side / x)
            }
        };
        let (along, mut total) = (self.polylogarithm(letters, &path)?, Constant::default());
        for ((_, logs), value) in self.expand(&along, End::One, 1)? {
            let scale = (0..logs).map(|_| self.logarithm(&letters_of(&gap).0));
            total.extend(
                scale.collect::<Outcome<Vec<_>>>()?.iter().fold(value, |a, b| times(&a, b)),
            );
        }
        Ok(total)
    }
}
