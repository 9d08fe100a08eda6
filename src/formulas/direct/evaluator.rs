//! Exact values of a closed form, straight from the definitions of its sums and products.

use super::value::{Stop, Value};
use crate::{Fold, Folds, Formula, Function, Place};
use std::collections::BTreeMap;
use sumflow_algebra::{AbstractRoot, Fraction};
use sumflow_constants::normal;
use sumflow_diagnostic::{Fault, limits};
use sumflow_sums::Constant;

/// Terms in one sum or product.
const LENGTH: i64 = 4 * limits::INDEX;

/// Evaluates formulas at integers. Each sum is tabulated once, for all the formulas that hold it.
#[derive(Default)]
pub struct Direct {
    /// The sums and products of the formulas.
    pub folds: Folds,
    /// By fold and lower bound: the empty sum or product, and then the partial ones.
    tables: BTreeMap<(usize, i64), Vec<Value>>,
    rising: BTreeMap<Fraction, Vec<Fraction>>,
    /// By summand and root, then by index and by the power of the root.
    pub(super) convolutions: BTreeMap<(usize, AbstractRoot), Vec<Vec<Value>>>,
    pub(super) power_sums: BTreeMap<AbstractRoot, Vec<Fraction>>,
}

impl Direct {
    /// The value at an index.
    pub fn at(&mut self, formula: &Formula, point: i64) -> Result<Constant, Stop> {
        let terms = self.value(formula, &[point])?.into_constant().into_iter();
        let normal = terms.map(|(monomial, coefficient)| {
            let (factor, monomial) = normal(&monomial);
            (monomial, coefficient * factor)
        });
        Ok(normal.collect())
    }

    /// The value for these indices, the innermost last.
    fn value(&mut self, formula: &Formula, indices: &[i64]) -> Result<Value, Stop> {
        let index = |level: usize| Fraction::from(indices[indices.len() - 1 - level]);
        Ok(match formula {
            Formula::Number(number) => Value::Number(number.clone()),
            Formula::Constant(constant) => Value::Mixed(constant.clone()),
            Formula::Index(level) => Value::Number(index(*level)),
            Formula::Polynomial(poly) => Value::Number(poly.evaluate(&index(0))),
            Formula::Plus(terms) => {
                let mut total = Value::Number(Fraction::zero());
                for term in terms {
                    total = total.plus(self.value(term, indices)?);
                }
                total
            }
            Formula::Times(factors, place) => {
                let mut total = Value::Number(Fraction::one());
                for factor in factors {
                    total = total.times(&self.value(factor, indices)?, *place)?;
                }
                total
            }
            Formula::Apply(function, pair, place) => {
                self.apply(*function, pair, indices, *place)?
            }
            Formula::Fold(number, bounds, place) => {
                let lower = self.integer(&bounds[0], indices, *place, "a bound")?;
                let upper = self.integer(&bounds[1], indices, *place, "a bound")?;
                self.fold(*number, lower, upper, indices, *place)?
            }
            Formula::Convolution(sum, place) => {
                let n = self.integer(&Formula::Index(0), indices, *place, "an index")?;
                self.convolution(sum, n, *place)?
            }
            Formula::Piecewise(selector, pieces, place) => {
                let number = self.integer(selector, indices, *place, "an argument")?;
                self.value(&pieces[number.rem_euclid(pieces.len() as i64) as usize], indices)?
            }
        })
    }

    /// The body of a fold, which must have no pole.
    pub(super) fn summand(
        &mut self,
        fold: &Fold,
        indices: &[i64],
        place: Place,
    ) -> Result<Value, Fault> {
        self.value(&fold.body, indices).map_err(|stop| match stop {
            Stop::Pole(_) => {
                let (what, k) =
                    (if fold.is_product { "product" } else { "sum" }, indices[indices.len() - 1]);
                place.fault(format!("this {what} runs across a pole, where its index is {k}"))
            }
            Stop::Fault(fault) => fault,
        })
    }

    fn number(
        &mut self,
        formula: &Formula,
        indices: &[i64],
        place: Place,
    ) -> Result<Fraction, Stop> {
        match self.value(formula, indices)? {
            Value::Number(number) => Ok(number),
            Value::Mixed(_) => Err(place.beyond("a constant in this place").into()),
        }
    }

    fn integer(
        &mut self,
        formula: &Formula,
        indices: &[i64],
        place: Place,
        role: &str,
    ) -> Result<i64, Stop> {
        let number = self.number(formula, indices, place)?;
        match number.to_i64() {
            Some(integer) if (-LENGTH..=LENGTH).contains(&integer) => Ok(integer),
            _ if number.as_rational().is_some() && number.denominator().is_one() => {
                Err(place.fault(format!("{role} is beyond the limit of {LENGTH}")).into())
            }
            _ => Err(place.beyond(&format!("{role} that is no integer")).into()),
        }
    }

    #[inline(never)]
    fn apply(
        &mut self,
        function: Function,
        [first, second]: &[Formula; 2],
        indices: &[i64],
        place: Place,
    ) -> Result<Value, Stop> {
        if function == Function::Power {
            let exponent = self.number(second, indices, place)?;
            return match (self.value(first, indices), first) {
                // 1/(-1)! is 0.
                (Err(Stop::Pole(pole)), Formula::Apply(Function::Pochhammer, _, own))
                    if pole.0 == own.0 && exponent.to_i64().is_some_and(|e| e < 0) =>
                {
                    Ok(Value::Number(Fraction::zero()))
                }
                (base, _) => base?.power(&exponent, place),
            };
        }
        let start = self.number(first, indices, place)?;
        let count = self.integer(second, indices, place, "a number of factors")?;
        Ok(Value::Number(match (function, count) {
            (Function::Binomial, ..0) => Fraction::zero(),
            (Function::Binomial, _) => {
                self.rising(start - Fraction::from(count - 1), count)
                    / self.rising(Fraction::one(), count)
            }
            (_, ..0) => {
                let below = self.rising(start + Fraction::from(count), -count);
                below.inverse().ok_or(Stop::Pole(place))?
            }
            _ => self.rising(start, count),
        }))
    }

    /// start (start + 1) ... with `count` factors.
    fn rising(&mut self, start: Fraction, count: i64) -> Fraction {
        let factor = |k: i64| &start + Fraction::from(k);
        // Binomial[2*n,n] starts elsewhere at each n, so long tables would only fill the memory.
        if count > 64 && !start.is_one() {
            return (0..count).map(factor).product();
        }
        let table = self.rising.entry(start.clone()).or_insert_with(|| vec![Fraction::one()]);
        for k in table.len()..=count as usize {
            table.push(&table[k - 1] * factor(k as i64 - 1));
        }
        table[count as usize].clone()
    }

    #[inline(never)]
    fn fold(
        &mut self,
        number: usize,
        lower: i64,
        upper: i64,
        indices: &[i64],
        place: Place,
    ) -> Result<Value, Stop> {
        let count = (upper - lower + 1).max(0) as usize;
        if let Some(value) = self.tables.get(&(number, lower)).and_then(|table| table.get(count)) {
            return Ok(value.clone());
        }
        let fold = self.folds.fold(number);
        let empty = || vec![Value::Number(i64::from(fold.is_product).into())];
        let mut table = self.tables.remove(&(number, lower)).unwrap_or_else(empty);
        let mut inner = [indices, &[0]].concat();
        for done in table.len() - 1..count {
            inner[indices.len()] = lower + done as i64;
            let term = self.summand(&fold, &inner, place)?;
            table.push(match fold.is_product {
                true => term.times(&table[done], place)?,
                false => term.plus(table[done].clone()),
            });
        }
        let value = table[count].clone();
        if fold.reach == 0 {
            self.tables.insert((number, lower), table);
        }
        Ok(value)
    }
}
