//! Creative telescoping for a sum of factorials over all the k at which they do not vanish.
//!
//! Let v(k + 1) F(k + 1) = u(k) F(k), where v vanishes at the first k and u at the last. Then the sum
//! of (u(k) x(k + 1) - v(k) x(k)) F(k) is 0 for each polynomial x. If F(n - 1)/F(n) is a polynomial
//! in k too, the reduction meets no pole in k and no boundary term. It needs no gcd and no factors in
//! two variables, on which the general method spends its time.

use super::Telescoper;
use super::diagonals::Subject;
use super::recurrences::MAX_ORDER;
use crate::forms::{Form, Region, rational, symbol};
use crate::input::{Bindings, Outcome, Range, Tree, slot};
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};

/// The size of a slope, an offset or a power.
const SMALL: i64 = 32;

/// a n + b k + c.
type Linear = [i64; 3];

/// Sum[F, {k, 0, last}]. Polynomials are in k, and their coefficients in n = [`Var::N`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct NaturalSum {
    /// The argument and the power of each Gamma function.
    gammas: Vec<(Linear, i64)>,
    /// The base and the exponent of each power.
    powers: Vec<(Fraction, Linear)>,
    polynomial: Vec<Fraction>,
    last: Linear,
}

fn polynomial([a, b, c]: Linear) -> Poly {
    Poly::new(vec![Fraction::var(Var::N) * Fraction::from(a) + Fraction::from(c), b.into()])
}

impl NaturalSum {
    /// The sum of the product of `body`, if that is made of such factors in the free index.
    pub fn of(range: &Range, body: &[&Tree]) -> Option<NaturalSum> {
        NaturalSum::in_scope(range, body, &Bindings::default())
    }

    pub(crate) fn in_scope(range: &Range, body: &[&Tree], outer: &Bindings) -> Option<NaturalSum> {
        let (n, lower) = (slot(0, 0)?, outer.apply(&range.lower).ok()?);
        let indices = outer.with(range.index, Fraction::var(Var::N) + &lower);
        let linear = |value: &Fraction| {
            let mut linear = [0; 3];
            value.denominator().is_one().then_some(())?;
            for (c, powers) in value.terms() {
                let place =
                    [&[(n, 1)][..], &[(Var::N, 1)], &[]].iter().position(|it| **it == powers)?;
                linear[place] = c.to_i64().filter(|c| c.abs() <= SMALL)?;
            }
            Some(linear)
        };
        let at = |value: &Fraction| linear(&indices.apply(value).ok()?);
        let last = linear(&(outer.apply(range.upper.as_ref()?).ok()? - lower))?;
        let (mut gammas, mut powers, mut factor) = (Vec::new(), Vec::new(), Fraction::one());
        let mut pending = Vec::from_iter(body.iter().map(|tree| (*tree, 1)));
        while let Some((tree, power)) = pending.pop() {
            (-SMALL..=SMALL).contains(&power).then_some(())?;
            match tree {
                Tree::Times(all) => pending.extend(all.iter().map(|it| (it, power))),
                Tree::Raised(base, own) => pending.push((base, power * own)),
                Tree::Gamma(argument, own) if own.abs() <= SMALL => {
                    gammas.push((at(argument)?, power * own))
                }
                Tree::Binomial(top, count) => {
                    let ([a, b, c], [d, e, f]) = (at(top)?, at(count)?);
                    gammas.push(([a, b, c + 1], power));
                    gammas
                        .extend([[d, e, f + 1], [a - d, b - e, c - f + 1]].map(|it| (it, -power)));
                }
                Tree::Power(base, exponent) if base.as_rational().is_some() && !base.is_zero() => {
                    powers.push((base.pow(power), at(exponent)?))
                }
                Tree::Rational(value) if power > 0 => {
                    factor *= indices.apply(value).ok()?.pow(power)
                }
                _ => return None,
            }
        }
        let is_plain = factor.denominator().as_rational().is_some()
            && factor.variables().all(|var| var == n || var == Var::N);
        let coefficients = factor.to_poly(Var::N).filter(|_| is_plain)?.coefficients();
        let polynomial = coefficients.iter().map(|c| c.swapped(n, Var::N)).collect();
        Some(NaturalSum { gammas, powers, polynomial, last }).filter(|_| last[0] > 0)
    }

    /// F(n + by[0], k + by[1])/F(n, k) without F's polynomial, as a numerator and a denominator.
    /// The denominator is taken at k - by[1].
    fn ratio(&self, by: [i64; 2]) -> [Poly; 2] {
        let slope = |[a, b, _]: Linear| a * by[0] + b * by[1];
        let base = self.powers.iter().map(|(base, exponent)| base.pow(slope(*exponent)));
        let mut parts = [Poly::constant(base.product()), Poly::one()];
        for &(argument @ [a, b, c], power) in &self.gammas {
            let steps = slope(argument);
            let side = i64::from(steps * power < 0);
            for j in steps.min(0)..steps.max(0) {
                parts[side as usize] *=
                    polynomial([a, b, c + j - side * b * by[1]]).pow(power.abs());
            }
        }
        parts
    }

    /// The first n, from 0 on, from which the range is not empty and each Gamma function has
    /// positive arguments throughout it.
    fn regular_from(&self) -> Option<i64> {
        let [slope, _, end] = self.last;
        let ends =
            self.gammas.iter().flat_map(|&([a, b, c], _)| [[a, c], [a + b * slope, c + b * end]]);
        ends.chain([[slope, end + 1]]).try_fold(0, |from: i64, [a, c]| match a {
            1.. => Some(from.max((a - c).div_euclid(a))),
            _ => (a == 0 && c > 0).then_some(from),
        })
    }

    /// The c_i for which Sum[c_i S(n - i)] is 0, and the least n - i from which that holds.
    /// Each certificate is checked as an identity. `None` if the method does not apply.
    pub fn recurrence(&self) -> Option<(Vec<Fraction>, i64)> {
        let (mut from, last) = (self.regular_from()?, polynomial(self.last).coefficient(0));
        let ([u, v], [back, unit]) = (self.ratio([0, 1]), self.ratio([-1, 0]));
        let is_natural = unit.degree() == 0
            && v.coefficient(0).is_zero()
            && u.evaluate(&last).is_zero()
            && (0..self.last[0]).all(|j| back.evaluate(&(&last - Fraction::from(j))).is_zero());
        is_natural.then_some(())?;
        let difference = |x: &Poly| &u * x.shift(1) - &v * x;
        let gain = (&u - &v).degree().max(u.degree().max(v.degree()) - 1);
        let (mut images, mut next) = (Vec::new(), u.clone());
        // S(n - i) is `scales[i]` times the sum of `rest` F. That keeps `rest` free of denominators.
        let (mut span, mut rest) = (Span::default(), Poly::new(self.polynomial.clone()));
        let (mut scale, mut scales) = (Fraction::one(), Vec::new());
        for shift in 0..=MAX_ORDER {
            let (summand, mut multiple) = (rest.clone(), Fraction::one());
            let mut certificate = Poly::zero();
            for j in images.len() as i64..=rest.degree() - gain {
                images.push(&next - v.times_power(j));
                next = next.times_power(1) + next;
            }
            for (j, image) in images.iter().enumerate().rev() {
                let (c, leading) =
                    (rest.coefficient(j as i64 + gain), image.coefficient(j as i64 + gain));
                if c.is_zero() || leading.is_zero() {
                    continue;
                }
                if leading.as_rational().is_none() {
                    from = from.max(leading.beyond_roots().unwrap_or(0));
                }
                rest = rest.scale(&leading) - image.scale(&c);
                certificate = certificate.scale(&leading) + Poly::constant(c).times_power(j as i64);
                multiple *= leading;
            }
            assert!(
                summand.scale(&multiple) == difference(&certificate) + &rest,
                "a certificate fails"
            );
            let remainder = Combination::from(&rest);
            let content = Some(remainder.content()).filter(|it| !it.is_zero())?;
            rest =
                Poly::new(rest.coefficients().iter().map(|c| c.divide_exactly(&content)).collect());
            scale *= content / multiple;
            scales.push(scale.clone());
            if let Some(relation) = span.insert(shift, Combination::from(&rest)) {
                let relation = relation.into_iter().map(|(i, c)| (i, c / &scales[i as usize]));
                let relation = Combination::from_iter(relation).primitive();
                return Some((Vec::from_iter((0..=shift).map(|i| relation.coefficient(&i))), from));
            }
            rest = Poly::new(rest.coefficients().iter().map(|c| c.shift(Var::N, -1)).collect())
                * &back;
            scale = scale.shift(Var::N, -1) / unit.coefficient(0);
        }
        None
    }

    /// The sum at an n from which it is regular.
    pub(super) fn value(&self, n: i64) -> Fraction {
        let factor = Poly::new(self.polynomial.iter().filter_map(|c| c.at(Var::N, n)).collect());
        let term = |k: i64| {
            let at = |[a, b, c]: Linear| a * n + b * k + c;
            let gamma = |argument| (1..at(argument)).map(Fraction::from).product::<Fraction>();
            let gammas = self.gammas.iter().map(|&(argument, power)| gamma(argument).pow(power));
            let powers = self.powers.iter().map(|(base, exponent)| base.pow(at(*exponent)));
            gammas.chain(powers).product::<Fraction>() * factor.evaluate(&k.into())
        };
        (0..=self.last[0] * n + self.last[2]).map(term).sum()
    }
}

impl Telescoper {
    /// The sum in a region that has one index and no upper bound. Its next values are diagonals too.
    pub(crate) fn natural(&mut self, region: Region, sum: &NaturalSum) -> Outcome<Option<Form>> {
        let Some((left, from)) = sum.recurrence().filter(|it| !it.0[0].is_zero()) else {
            return Ok(None);
        };
        let (var, order) = (self.regions.index(region), left.len() - 1);
        let left =
            Vec::from_iter(left.iter().map(|c| c.shift(Var::N, order as i64).swapped(Var::N, var)));
        self.regions.start_at(region, from)?;
        self.regions.avoid(region, &left[0])?;
        let subjects = (0..order).map(|ahead| Subject::Natural(sum.clone(), ahead as i64));
        let numbers = Vec::from_iter(subjects.map(|it| self.diagonals.number(region, it)));
        let mut next = rational(Fraction::zero());
        for (number, c) in numbers.iter().rev().zip(&left[1..]) {
            next.add_scaled(&symbol(*number), &(-c / &left[0]));
        }
        let steps = numbers.iter().skip(1).map(|number| symbol(*number)).chain([next]);
        self.diagonals.steps.extend(numbers.iter().copied().zip(steps));
        self.close(numbers[0]).map(Some)
    }
}
