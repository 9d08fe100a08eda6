//! A tree at a point, with its infinite sums cut off and its integrals on a grid.

use super::point::{Point, as_integer, integer, real};
use super::polylogarithms::Polylogarithms;
use crate::input::{Level, Range, Tree};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Classical, Fraction, Var};

/// The grid in s ends here, where t = 1/(1 + Exp[-Pi Sinh[s]]) is within Exp[-10^6] of an end.
const REACH: f64 = 13.5;
/// A term of a quadrature is negligible this many bits below the largest.
const NEGLIGIBLE: i64 = 50;

type Timed = (usize, Approximation);

pub(super) struct Integrand {
    pub point: Point,
    /// Infinite sums have 2^(level + 1) terms, and the grid has the step 2^-level.
    pub level: i32,
    /// How many more factors may be evaluated.
    pub budget: usize,
    /// By the address of a factor: its variables, and its last value with the time of that.
    last: BTreeMap<*const Tree, (Vec<Var>, Option<Timed>)>,
    /// By the address of the levels: each sum from the bound 0 on.
    tables: BTreeMap<*const Level, Vec<Approximation>>,
    /// By the bits of |s|: the distance from the nearer end, and the weight.
    grid: BTreeMap<u64, (Approximation, Approximation)>,
    polylogarithms: Polylogarithms,
}

impl Integrand {
    pub(super) fn new(point: Point, budget: usize) -> Integrand {
        let (last, tables, grid, polylogarithms) = Default::default();
        Integrand { point, level: 0, budget, last, tables, grid, polylogarithms }
    }

    /// `None` at a singularity, for what has no value here, and once the budget is spent.
    pub(super) fn value(&mut self, tree: &Tree) -> Option<Approximation> {
        Some(match tree {
            Tree::Plus(terms) => {
                terms.iter().try_fold(integer(0), |sum, it| Some(sum.plus(&self.value(it)?)))?
            }
            Tree::Times(all) => {
                all.iter().try_fold(integer(1), |rest, it| Some(rest.times(&self.value(it)?)))?
            }
            Tree::Raised(base, power) => self.value(base)?.pow(*power),
            Tree::Sum(sum) => self.indices(&sum.range)?.try_fold(integer(0), |total, k| {
                self.spend(1)?;
                self.point.set(sum.range.index, integer(k), false);
                Some(total.plus(&self.value(&sum.body)?))
            })?,
            Tree::Integral(variables, body, _) => self.integral(variables, body)?,
            Tree::Hypergeometric(upper, lower, z, _) => self.hypergeometric(upper, lower, z)?,
            _ => {
                let (variables, last) = self.last.entry(tree).or_insert_with(|| {
                    let all = (0..).map_while(Var::parameter);
                    (all.filter(|&var| tree.mentions(var)).collect(), None)
                });
                let time = self.point.time(variables);
                if let Some((_, value)) = last.as_ref().filter(|last| last.0 == time) {
                    return Some(value.clone());
                }
                let value = self.factor(tree).filter(Approximation::is_finite)?;
                self.last.get_mut(&std::ptr::from_ref(tree))?.1 = Some((time, value.clone()));
                value
            }
        })
    }

    fn spend(&mut self, amount: usize) -> Option<()> {
        self.budget.checked_sub(amount).map(|rest| self.budget = rest)
    }

    fn factor(&mut self, tree: &Tree) -> Option<Approximation> {
        self.spend(1)?;
        let (point, one) = (&mut self.point, integer(1));
        Some(match tree {
            Tree::Rational(value) => point.fraction(value)?,
            Tree::Value(series) => point.constant(&series.value)?,
            Tree::Power(base, exponent) => point.fraction(base)?.power(&point.fraction(exponent)?),
            Tree::Gamma(argument, power) => gamma(&point.fraction(argument)?, *power)?,
            Tree::Pochhammer(start, count) => {
                pochhammer(&point.fraction(start)?, &point.fraction(count)?)?
            }
            Tree::Binomial(top, count) => {
                let (top, count) = (point.fraction(top)?, point.fraction(count)?);
                match gamma(&count.plus(&one), -1)? {
                    below if below.is_zero() => below,
                    below => below.times(&pochhammer(&top.minus(&count).plus(&one), &count)?),
                }
            }
            Tree::DoubleFactorial(argument) => {
                let n = as_integer(&point.fraction(argument)?)?;
                let (start, count) = (real(1.0 - (n & 1) as f64 / 2.0), (n + 1).div_euclid(2));
                integer(2).pow(count).times(&pochhammer(&start, &integer(count))?)
            }
            Tree::PolyGamma(order, argument) => {
                let value = point.fraction(argument)?.polygamma(*order)?;
                self.spend(8).map(|()| value)?
            }
            Tree::Nested(levels, bound) => {
                let bound = as_integer(&point.fraction(bound)?)?;
                self.nested(levels, bound.max(0) as usize)?
            }
            Tree::Product(range, factor) => self.indices(range)?.try_fold(one, |rest, k| {
                self.spend(1)?;
                self.point.set(range.index, integer(k), false);
                Some(rest.times(&self.point.fraction(factor)?))
            })?,
            Tree::Polylogarithm(letters, x) if letters == &[Fraction::zero()] => {
                point.fraction(x)?.apply(Classical::Log)?
            }
            Tree::Polylogarithm(letters, x) => {
                let (rest, x) = (point.fraction(&(Fraction::one() - x))?, point.fraction(x)?);
                self.spend(4 * letters.len().pow(2))?;
                let letters = letters.iter().map(|z| z.to_i64()?.try_into().ok());
                self.polylogarithms.value(&letters.collect::<Option<Vec<_>>>()?, &x, &rest)?
            }
            _ => return None,
        })
    }

    fn indices(&mut self, range: &Range) -> Option<std::ops::RangeInclusive<i64>> {
        let lower = as_integer(&self.point.fraction(&range.lower)?)?;
        Some(match &range.upper {
            Some(upper) => lower..=self.point.fraction(upper)?.centre()[0].floor() as i64,
            None => lower..=lower + (2 << self.level) - 1,
        })
    }

    fn nested(&mut self, levels: &[Level], bound: usize) -> Option<Approximation> {
        let Some((level, inner)) = levels.split_first() else { return Some(integer(1)) };
        let mut table = self.tables.remove(&levels.as_ptr()).unwrap_or_else(|| vec![integer(0)]);
        for k in table.len()..=bound {
            self.spend(1)?;
            let inner = self.nested(inner, k - usize::from(level.is_strict))?;
            self.point.set(Var::N, integer(k as i64), false);
            let weight = self.point.fraction(&level.weight)?.pow(k as i64);
            let term = weight.times(&self.point.fraction(&level.rational)?).times(&inner);
            table.push(table[k - 1].plus(&term));
        }
        Some(self.tables.entry(levels.as_ptr()).or_insert(table)[bound].clone())
    }

    fn hypergeometric(
        &mut self,
        upper: &[Fraction],
        lower: &[Fraction],
        z: &Fraction,
    ) -> Option<Approximation> {
        let mut each = |all: &[Fraction]| {
            all.iter().map(|a| self.point.fraction(a)).collect::<Option<Vec<_>>>()
        };
        let (upper, lower, z) = (each(upper)?, each(lower)?, self.point.fraction(z)?);
        let (mut total, mut term) = (integer(0), integer(1));
        for k in (0..2 << self.level).map(integer) {
            self.spend(1)?;
            total = total.plus(&term);
            term = upper.iter().fold(term, |term, a| term.times(&a.plus(&k)));
            if term.is_zero() {
                break;
            }
            term = lower.iter().fold(term, |term, b| term.over(&b.plus(&k)));
            term = term.times(&z).over(&k.plus(&integer(1)));
        }
        Some(total)
    }

    /// The tanh-sinh rule, outwards until the terms are negligible.
    fn integral(&mut self, variables: &[Var], body: &Tree) -> Option<Approximation> {
        let Some((&var, inner)) = variables.split_first() else { return self.value(body) };
        let (step, mut total, mut largest) = (0.5_f64.powi(self.level), integer(0), i64::MIN);
        for is_mirrored in [false, true] {
            for s in (i32::from(is_mirrored)..).map(|i| f64::from(i) * step) {
                let (distance, weight) = self.node(s).filter(|_| s <= REACH)?;
                self.point.set(var, distance, is_mirrored);
                let term = self.integral(inner, body)?.times(&weight);
                total = total.plus(&term);
                largest = largest.max(term.exponent());
                if s >= 2.5
                    && (term.is_zero() || term.exponent() < largest.saturating_sub(NEGLIGIBLE))
                {
                    break;
                }
            }
        }
        Some(total.times(&real(step)))
    }

    fn node(&mut self, s: f64) -> Option<(Approximation, Approximation)> {
        if let Some(known) = self.grid.get(&s.to_bits()) {
            return Some(known.clone());
        }
        let (up, one) = (real(s).apply(Classical::Exp)?, integer(1));
        let (down, scale) = (up.pow(-1), real(std::f64::consts::FRAC_PI_2));
        let distance = one.plus(&up.minus(&down).times(&scale).apply(Classical::Exp)?).pow(-1);
        let weight = up.plus(&down).times(&scale).times(&distance).times(&one.minus(&distance));
        Some(self.grid.entry(s.to_bits()).or_insert((distance, weight)).clone())
    }
}

fn gamma(argument: &Approximation, power: i64) -> Option<Approximation> {
    match as_integer(argument) {
        Some(..=0) => (power < 0).then(|| integer(0)),
        _ => Some(argument.apply(Classical::Gamma)?.pow(power)),
    }
}

fn pochhammer(start: &Approximation, count: &Approximation) -> Option<Approximation> {
    let end = start.plus(count);
    match (as_integer(start), as_integer(count)) {
        (Some(first @ ..=0), Some(count)) => {
            let ratio = gamma(&integer(1 - first), 1)?.times(&gamma(&integer(1).minus(&end), -1)?);
            Some(ratio.times(&integer(-1).pow(count)))
        }
        _ => Some(gamma(&end, 1)?.times(&gamma(start, -1)?)),
    }
}
