//! Creative telescoping for the finite part of Integrate[h r L_w, {t, 0, 1}], where h is a product
//! of powers of letters, with exponents that are linear in the indices.
//!
//! Hermite reduction and integration by parts leave boundary terms, and master integrals of words
//! that are no longer. A master is treated like a diagonal: its shift reduces to masters again.

use super::Telescoper;
use super::diagonals::Subject;
use super::hermite::reduce;
use crate::forms::{Form, Region, constant, geometric, symbol};
use crate::input::{Iterated, Outcome, beyond, offset_and_rest};
use crate::iterated::{End, has_no_zero};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::arithmetic::power;

/// The order of a pole at an end, and the degree that the integer part of an exponent may bring.
const DEGREE: i64 = 500;

/// Product[p^e] r, by letter.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hyperexponential {
    pub powers: Combination<Fraction>,
    pub rational: Fraction,
}

impl Hyperexponential {
    /// The same with other exponents.
    pub(super) fn with(&self, exponent: impl Fn(&Fraction) -> Fraction) -> Self {
        Hyperexponential { powers: self.powers.map(exponent), rational: self.rational.clone() }
    }
}

impl Telescoper {
    /// Masters of the depth `symbolic` are left open.
    pub(crate) fn moment(
        &mut self,
        region: Region,
        factor: &Hyperexponential,
        word: &[Fraction],
        symbolic: Option<usize>,
    ) -> Outcome<Form> {
        // Exponents that differ by integers share their masters.
        let (mut powers, mut rational) = (Combination::default(), factor.rational.clone());
        for (letter, exponent) in factor.powers.iter() {
            let (linear, rest) = self.regions.linear(exponent)?;
            let whole = offset_and_rest(&rest)?.0 + 1;
            if whole.abs() > DEGREE {
                return beyond("an exponent is too large");
            }
            if !linear.is_zero() && !has_no_zero(letter) {
                self.regions.require(region, &linear, 0)?;
            }
            rational *= letter.pow(whole);
            powers.add_term(letter.clone(), exponent - Fraction::from(whole));
        }
        let mut total = Form::default();
        for done in 0..=word.len() {
            if rational.is_zero() {
                break;
            }
            let (word, (certificate, masters)) = (&word[done..], reduce(&powers, &rational)?);
            for value in masters.iter().map(|it| it.1).chain([&certificate]) {
                self.regions.avoid(region, &value.split(Var::X).1.leading())?;
            }
            let with = |rational| Hyperexponential { powers: powers.clone(), rational };
            for (master, c) in masters {
                let is_symbolic = symbolic == Some(word.len());
                total.add_scaled(&self.master(region, with(master), word, is_symbolic)?, &c);
            }
            let function = Iterated::term((word.to_vec(), Default::default()), Fraction::one());
            for (end, sign) in [(End::Zero, -1), (End::One, 1)] {
                let terms = self.near(region, end, &with(certificate.clone()), &function, 0)?;
                let finite = terms.get(&(Fraction::zero(), 0));
                finite.inspect(|part| total.add_scaled(part, &sign.into()));
            }
            let slope = word.first().map(|letter| letter.derivative(Var::X) / letter);
            rational = -certificate * slope.unwrap_or_default();
        }
        Ok(total)
    }

    fn master(
        &mut self,
        region: Region,
        factor: Hyperexponential,
        word: &[Fraction],
        is_symbolic: bool,
    ) -> Outcome<Form> {
        let holds = |var| factor.powers.iter().any(|(_, exponent)| exponent.depends_on(var));
        let own = self.regions.innermost(region, holds);
        if self.regions[own].depth == 0 {
            return self.ends.master(&factor.powers, &factor.rational, word).map(constant);
        }
        let number = self.diagonals.number(own, Subject::Moment(factor, word.to_vec()));
        match self.diagonals.value(number) {
            Some(value) => Ok(value),
            None if is_symbolic && own == region => Ok(symbol(number)),
            None => self.close(number),
        }
    }

    /// The terms of a product at an end, up to the power `highest` of the distance, by that power
    /// and the power of its logarithm. An exponent with a parameter is continued from where it has none.
    pub(crate) fn near(
        &mut self,
        region: Region,
        end: End,
        factor: &Hyperexponential,
        function: &Iterated,
        highest: i64,
    ) -> Outcome<BTreeMap<(Fraction, i64), Form>> {
        let mut terms = BTreeMap::<_, Form>::new();
        let Some(order) = end.local(&factor.rational).valuation(Var::X) else { return Ok(terms) };
        let lowest = factor.powers.coefficient(&end.distance()) + Fraction::from(order);
        let excess = &lowest - Fraction::from(highest);
        if self.regions.slopes(&excess)?.1.as_rational().is_none() {
            return Ok(terms);
        }
        if self.regions.holds_index(&excess) {
            return match self.regions.make_at_least(region, &excess.numerator(), 1)? {
                true => Ok(terms),
                false => beyond("the order of its pole at an end grows with an index"),
            };
        }
        let length = match self.regions.floor(&-excess)?.to_i64() {
            Some(..0) => return Ok(terms),
            Some(last @ ..DEGREE) => last + 1,
            _ => return beyond("an exponent is too large"),
        };
        let mut scale = crate::forms::rational(Fraction::one());
        for (letter, exponent) in factor.powers.iter().filter(|_| end == End::One) {
            let Some(base) = letter.at(Var::X, 1).filter(|it| !it.is_zero() && !it.is_one()) else {
                continue;
            };
            let (linear, rest) = self.regions.linear(exponent)?;
            let own = geometric(&base, &linear, self.regions[region].depth)?;
            let own = own.scaled(&power(&base, &rest, Default::default())?);
            scale = self.algebra.multiply(&scale, &own)?;
        }
        let series = end.series(&factor.powers, &factor.rational, length).coefficients();
        for ((power, logs), value) in self.ends.expand(function, end, length)? {
            let value = self.algebra.multiply(&scale, &constant(value))?;
            for (power, c) in (power..length).zip(&series) {
                terms
                    .entry((&lowest + Fraction::from(power), logs))
                    .or_default()
                    .add_scaled(&value, c);
            }
        }
        Ok(terms)
    }
}
