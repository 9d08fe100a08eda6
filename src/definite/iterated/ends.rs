//! Series in the distance y from an end of the interval, and in Log[y].

use crate::input::{Iterated, Outcome};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::Constant;

/// By the power of y and that of its logarithm.
pub(crate) type Local = BTreeMap<(i64, i64), Constant>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) enum End {
    Zero,
    One,
}

impl End {
    pub(crate) const BOTH: [End; 2] = [End::Zero, End::One];

    /// The letter y.
    pub(crate) fn distance(self) -> Fraction {
        match self {
            End::Zero => Fraction::var(Var::X),
            End::One => Fraction::one() - Fraction::var(Var::X),
        }
    }

    /// A rational function of t as one of y.
    pub(crate) fn local(self, value: &Fraction) -> Fraction {
        value.substitute(Var::X, &self.distance()).expect("a change of variable meets no pole")
    }

    /// The first `length` terms of Product[(p/p(end))^e] over the letters other than y, times a
    /// rational function without its power of y.
    pub(crate) fn series(self, powers: &Combination<Fraction>, r: &Fraction, length: i64) -> Poly {
        let mut slope = Poly::zero();
        for (letter, exponent) in powers.iter().filter(|(p, _)| **p != self.distance()) {
            let poly = self.local(letter).split(Var::X).0;
            slope += poly.derivative().div_series(&poly, length).scale(exponent);
        }
        let mut terms = vec![Fraction::one()];
        for j in 1..length {
            let sum: Fraction =
                (0..j).map(|i| slope.coefficient(j - 1 - i) * &terms[i as usize]).sum();
            terms.push(sum / Fraction::from(j));
        }
        let (up, down) = self.local(r).split(Var::X);
        let [up, down] = [up, down].map(|it| it.times_power(-it.valuation().unwrap_or(0)));
        Poly::new(terms).mul_low(&up.div_series(&down, length), length)
    }
}

/// Expands words at the ends, and keeps their series.
#[derive(Default)]
pub(crate) struct Ends {
    /// The names of the parameters, which constants may hold.
    pub(super) parameters: Vec<String>,
    known: BTreeMap<(End, Vec<Fraction>, i64), Local>,
}

impl Ends {
    pub(crate) fn new(parameters: &[String]) -> Ends {
        Ends { parameters: parameters.to_vec(), ..Ends::default() }
    }

    /// The powers of y below `length`, which is positive.
    pub(crate) fn expand(&mut self, function: &Iterated, end: End, length: i64) -> Outcome<Local> {
        let mut total = Local::new();
        for ((word, constants), c) in function.iter() {
            let factor = Constant::term(constants.clone(), c.clone());
            for (powers, value) in self.word(word, end, length)? {
                let value = sumflow_constants::relations::times(&value, &factor);
                total.entry(powers).or_default().extend(value);
            }
        }
        total.retain(|_, value| !value.is_zero());
        Ok(total)
    }

    fn word(&mut self, word: &[Fraction], end: End, length: i64) -> Outcome<Local> {
        let Some((letter, inner)) = word.split_first() else {
            return Ok([((0, 0), Constant::term(Default::default(), Fraction::one()))].into());
        };
        let key = (end, word.to_vec(), length);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let mut total = Local::new();
        if end == End::One {
            total.insert((0, 0), self.at_one(word)?);
        }
        // y dLog[p]/dy.
        let poly = end.local(letter).split(Var::X).0;
        let slope = match *letter == end.distance() {
            true => Poly::one(),
            false => poly.derivative().times_power(1).div_series(&poly, length),
        };
        let inner = if slope.is_zero() { Local::new() } else { self.word(inner, end, length)? };
        for ((power, logs), value) in inner {
            for (power, mut c) in (power..length).zip(slope.coefficients()) {
                if power == 0 {
                    let c = c / Fraction::from(logs + 1);
                    total.entry((0, logs + 1)).or_default().add_scaled(&value, &c);
                    continue;
                }
                for logs in (0..=logs).rev() {
                    c /= Fraction::from(power);
                    total.entry((power, logs)).or_default().add_scaled(&value, &c);
                    c *= Fraction::from(-logs);
                }
            }
        }
        self.known.insert(key, total.clone());
        Ok(total)
    }
}
