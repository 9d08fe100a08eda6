//! Many rational functions at one point: in partial fractions, they share a few powers.

use super::number::{Number, enclose};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Undecided};
use sumflow_sums::PartialFractions;

/// One of the functions n^j/q(n)^m, from the ones before it.
#[derive(Clone)]
enum Power<T> {
    One,
    Index,
    /// The coefficients of a monic q, but for the leading one.
    Reciprocal(Vec<T>),
    Product(usize, usize),
}

/// The functions n^j/q(n)^m that are in use.
#[derive(Default)]
pub(super) struct Powers {
    list: Vec<Power<Fraction>>,
    numbers: BTreeMap<(i64, Poly, i64), usize>,
}

impl Powers {
    /// A rational function as a combination of them.
    pub fn split(&mut self, rational: &Fraction) -> Combination<usize> {
        let (parts, mut terms) = (PartialFractions::of(rational), Combination::default());
        for (power, c) in Combination::from(&parts.polynomial) {
            terms.add_term(self.number(power, &Poly::one(), 0), c);
        }
        for (factor, pole) in parts.poles {
            let mut rest = pole.numerator;
            for order in (1..=pole.order).rev() {
                let digit;
                (rest, digit) = rest.div_rem(&factor);
                for (power, c) in Combination::from(&digit) {
                    terms.add_term(self.number(power, &factor, order), c);
                }
            }
        }
        terms
    }

    fn number(&mut self, power: i64, factor: &Poly, order: i64) -> usize {
        let key = (power, factor.clone(), order);
        if let Some(number) = self.numbers.get(&key) {
            return *number;
        }
        let one = Poly::one();
        let new = match (power, order) {
            (0, 0) => Power::One,
            (1, 0) => Power::Index,
            (0, 1) => Power::Reciprocal(factor.coefficients()[..factor.degree() as usize].into()),
            (0, _) => {
                let half = self.number(0, factor, order / 2);
                Power::Product(half, self.number(0, factor, order - order / 2))
            }
            (_, 0) => {
                let half = self.number(power / 2, &one, 0);
                Power::Product(half, self.number(power - power / 2, &one, 0))
            }
            _ => Power::Product(self.number(power, &one, 0), self.number(0, factor, order)),
        };
        self.list.push(new);
        *self.numbers.entry(key).or_insert(self.list.len() - 1)
    }

    /// The irreducible denominators.
    pub fn denominators(&self) -> impl Iterator<Item = &Poly> {
        self.numbers.keys().filter(|key| key.0 == 0 && key.2 == 1).map(|key| &key.1)
    }

    pub fn enclosed<T: Number>(&self, bits: i64) -> Result<Table<T>, Undecided> {
        let number = |c: &Fraction| Ok(T::from_ball(&enclose(c, bits)?));
        let power = |power: &Power<Fraction>| {
            Ok(match power {
                Power::One => Power::One,
                Power::Index => Power::Index,
                Power::Reciprocal(q) => {
                    Power::Reciprocal(q.iter().map(number).collect::<Result<_, Undecided>>()?)
                }
                Power::Product(a, b) => Power::Product(*a, *b),
            })
        };
        self.list.iter().map(power).collect::<Result<_, _>>().map(Table)
    }
}

/// [`Powers`] with enclosures for coefficients.
pub(super) struct Table<T>(Vec<Power<T>>);

impl<T: Number> Table<T> {
    /// Replaces `values` by those at n.
    pub fn fill(&self, n: &T, values: &mut Vec<T>) {
        values.clear();
        for power in &self.0 {
            values.push(match power {
                Power::One => n.whole(1),
                Power::Index => n.clone(),
                Power::Reciprocal(q) => {
                    let (top, rest) = q.split_last().expect("a denominator is not constant");
                    rest.iter().rfold(n.plus(top), |value, c| value.times(n).plus(c)).inverse()
                }
                Power::Product(a, b) => values[*a].times(&values[*b]),
            });
        }
    }
}

/// A combination of the values in a table.
#[derive(Clone)]
pub(crate) struct Linear<T> {
    pub places: Vec<usize>,
    pub coefficients: Vec<T>,
}

impl<T> FromIterator<(usize, T)> for Linear<T> {
    fn from_iter<I: IntoIterator<Item = (usize, T)>>(terms: I) -> Self {
        let (places, coefficients) = terms.into_iter().unzip();
        Linear { places, coefficients }
    }
}

impl<T: Number> Linear<T> {
    /// The value, with the precision of `like`.
    #[inline]
    pub fn at(&self, values: &[T], like: &T) -> T {
        like.dot(self.coefficients.iter().zip(self.places.iter().map(|place| &values[*place])))
    }
}
