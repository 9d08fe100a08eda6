//! The values of a [`Convolution`]: Y(n) = r Y(n-1) + g(n), as a polynomial in the root r.

use super::evaluator::Direct;
use super::value::{Stop, Value};
use crate::{Convolution, Place};
use sumflow_algebra::Fraction;

impl Direct {
    pub(super) fn convolution(
        &mut self,
        sum: &Convolution,
        n: i64,
        place: Place,
    ) -> Result<Value, Stop> {
        let Convolution { root, power, summand } = sum;
        let Some(number) = *summand else { return Ok(Value::Number(root.power_sum(power + n))) };
        let (key, count, zero) =
            ((number, root.clone()), n.max(0) as usize, Value::Number(Fraction::zero()));
        let empty = || vec![vec![zero.clone(); root.degree() as usize]];
        let mut table = self.convolutions.remove(&key).unwrap_or_else(empty);
        for k in table.len()..=count {
            let term = self.summand(&self.folds.fold(number), &[k as i64], place)?;
            let (top, lower) = table[k - 1].split_last().expect("there is a root");
            let mut row = Vec::new();
            for (value, c) in [&term].into_iter().chain(lower).zip(root.minimal().coefficients()) {
                row.push(top.times(&Value::Number(-c), place)?.plus(value.clone()));
            }
            table.push(row);
        }
        let sums = self.power_sums.entry(root.clone()).or_default();
        sums.extend((sums.len() as i64..power + root.degree()).map(|j| root.power_sum(j)));
        let mut total = zero;
        for (value, sum) in table[count].iter().zip(&sums[*power as usize..]) {
            total = total.plus(value.times(&Value::Number(sum.clone()), place)?);
        }
        self.convolutions.insert(key, table);
        Ok(total)
    }
}
