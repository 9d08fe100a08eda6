//! Harmonic polylogarithms on [-1, 1], from series at 0 and at 1 that meet at 1/2.

use super::point::{BITS, integer, real};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical};

const TERMS: usize = 56;

/// For each power of Log[x], the coefficients of a power series.
type Series = Vec<Vec<Approximation>>;

/// G(a, ...; x) is the integral of G(...; t)/(t - a) from 0.
#[derive(Default)]
pub(super) struct Polylogarithms {
    series: BTreeMap<Vec<i8>, Series>,
}

impl Polylogarithms {
    /// H[letters, x], where `rest` is 1 - x.
    pub(super) fn value(
        &mut self,
        letters: &[i8],
        x: &Approximation,
        rest: &Approximation,
    ) -> Option<Approximation> {
        let sign = |count: usize| integer(1 - 2 * (count % 2) as i64);
        let [centre, imaginary] = x.centre();
        if imaginary != 0.0 || centre.abs() > 1.0 || centre < 0.0 && letters.last() == Some(&0) {
            return None;
        }
        if centre < 0.0 {
            let mirrored = Vec::from_iter(letters.iter().map(|letter| -letter));
            let value = self.value(&mirrored, &x.negated(), &integer(1).plus(x))?;
            return Some(value.times(&sign(letters.iter().filter(|it| **it != 0).count())));
        }
        let sign_of_h = sign(letters.iter().filter(|letter| **letter == 1).count());
        if centre <= 0.5 {
            return Some(self.near_zero(letters, x)?.times(&sign_of_h));
        }
        // The path goes from 0 to 1/2, on to 1, and back to x.
        let (half, mut total) = (real(0.5), integer(0));
        let mirrored = Vec::from_iter(letters.iter().map(|letter| 1 - letter));
        for i in 0..=letters.len() {
            let mut to_one = integer(0);
            for j in i..=letters.len() {
                let backwards = Vec::from_iter(mirrored[i..j].iter().rev().copied());
                let middle = self.near_zero(&backwards, &half)?.times(&sign(j - i));
                to_one = to_one.plus(&middle.times(&self.near_zero(&letters[j..], &half)?));
            }
            total = total.plus(&to_one.times(&self.near_zero(&mirrored[..i], rest)?));
        }
        Some(total.times(&sign_of_h))
    }

    fn near_zero(&mut self, word: &[i8], x: &Approximation) -> Option<Approximation> {
        let series = self.series(word);
        let logarithm = if series.len() > 1 { x.apply(Classical::Log)? } else { integer(0) };
        let powers = std::iter::successors(Some(integer(1)), |power| Some(power.times(x)));
        let powers = Vec::from_iter(powers.take(TERMS));
        let each = series.iter().rev().map(|row| Approximation::dot(row.iter().zip(&powers), BITS));
        Some(each.fold(integer(0), |total, part| total.times(&logarithm).plus(&part)))
    }

    fn series(&mut self, word: &[i8]) -> &Series {
        if !self.series.contains_key(word) {
            let series = match word.split_first() {
                Some((&pole, inner)) => integral(pole, self.series(inner)),
                None => vec![(0..TERMS).map(|k| integer(i64::from(k == 0))).collect()],
            };
            self.series.insert(word.to_vec(), series);
        }
        &self.series[word]
    }
}

fn integral(pole: i8, inner: &Series) -> Series {
    let mut outer = vec![vec![integer(0); TERMS]; inner.len() + 1];
    for (logarithms, row) in inner.iter().enumerate() {
        let mut quotient = integer(0);
        for (k, coefficient) in row.iter().enumerate() {
            // The coefficient of x^(k-1) in the integrand.
            let mut term = if pole == 0 { coefficient.clone() } else { quotient.clone() };
            if pole != 0 {
                quotient = quotient.minus(coefficient).over(&integer(pole.into()));
            }
            if k == 0 {
                outer[logarithms + 1][0] = term.over(&integer(logarithms as i64 + 1));
                continue;
            }
            for lower in (0..=logarithms).rev() {
                term = term.over(&integer(k as i64));
                outer[lower][k] = outer[lower][k].plus(&term);
                term = term.times(&integer(-(lower as i64)));
            }
        }
    }
    outer.pop_if(|row| row.iter().all(Approximation::is_zero));
    outer
}
