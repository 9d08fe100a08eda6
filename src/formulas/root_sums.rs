//! Writes a sum over several roots as [`Convolution`]s, each of which needs only one.
//!
//! The body is multiplied out. A product fits if, counting the powers r^k from the outside in, each
//! level of its sum grows like one root or like none, and no root serves two levels. Any other body
//! is left to the tower.

use crate::construct::times;
use crate::{Convolution, Folds, Formula, Function, Place};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::subfield::collect;
use sumflow_algebra::{AbstractRoot, Fraction, Var};

/// Products that a body may be multiplied out to.
const PRODUCTS: usize = 1 << 20;

/// The factors on one level of a nested sum.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Level {
    /// The power of each root in the base that is raised to the index.
    growth: Vec<i64>,
    /// The factors without a root.
    factors: Vec<Formula>,
}

/// Products by their levels, outermost first, with coefficients that are rational in the roots.
type Products = Combination<Vec<Level>>;

struct Body<'a> {
    folds: &'a mut Folds,
    roots: &'a [(Var, AbstractRoot)],
    place: Place,
}

impl Folds {
    /// The sum of `body` over all values of the roots, for which these variables stand in it.
    pub fn root_sum(
        &mut self,
        roots: &[(Var, AbstractRoot)],
        body: &Formula,
        place: Place,
    ) -> Option<Formula> {
        let (mut reader, mut terms) = (Body { folds: self, roots, place }, Vec::new());
        for (levels, coefficient) in reader.products(body)? {
            let places = reader.places(&levels)?;
            for (powers, number) in reader.monomials(&coefficient)? {
                terms.push(reader.chain(&levels, &places, &powers, number)?);
            }
        }
        Some(Formula::Plus(terms))
    }
}

impl Body<'_> {
    fn has_root(&self, number: &Fraction) -> bool {
        self.roots.iter().any(|root| number.depends_on(root.0))
    }

    fn holds_root(&self, formula: &Formula) -> bool {
        let any = |parts: &[Formula]| parts.iter().any(|part| self.holds_root(part));
        match formula {
            Formula::Number(number) => self.has_root(number),
            Formula::Constant(constant) => constant.iter().any(|term| self.has_root(term.1)),
            // No root reaches into a sum over other roots.
            Formula::Index(_) | Formula::Polynomial(_) | Formula::Convolution(..) => false,
            Formula::Plus(parts) | Formula::Times(parts, _) => any(parts),
            Formula::Apply(_, pair, _) => any(&pair[..]),
            Formula::Piecewise(selector, pieces, _) => {
                any(std::slice::from_ref(selector)) || any(pieces)
            }
            Formula::Fold(number, bounds, _) => {
                any(&bounds[..]) || self.holds_root(&self.folds.fold(*number).body)
            }
        }
    }

    fn level(&self, factors: Vec<Formula>) -> Level {
        Level { growth: vec![0; self.roots.len()], factors }
    }

    fn products(&self, formula: &Formula) -> Option<Products> {
        let single = |factors, number| Some(Products::term(vec![self.level(factors)], number));
        match formula {
            Formula::Number(number) => single(Vec::new(), number.clone()),
            _ if !self.holds_root(formula) => single(vec![formula.clone()], Fraction::one()),
            Formula::Plus(terms) => terms.iter().try_fold(Products::default(), |mut sum, term| {
                sum.extend(self.products(term)?);
                Some(sum)
            }),
            Formula::Times(factors, _) => (factors.iter())
                .try_fold(single(Vec::new(), Fraction::one())?, |a, b| {
                    multiply(&a, &self.products(b)?)
                }),
            Formula::Apply(Function::Power, pair, _) => match &**pair {
                [Formula::Number(base), exponent] => self.geometric(base, exponent),
                [base, Formula::Number(power)] => self.raised(&self.products(base)?, power),
                _ => None,
            },
            Formula::Fold(number, bounds, _) => {
                let fold = self.folds.fold(*number);
                let is_plain = **bounds == [Formula::integer(1), Formula::Index(0)];
                (is_plain && !fold.is_product && fold.reach == 0).then_some(())?;
                let nest = |(levels, c)| ([vec![self.level(Vec::new())], levels].concat(), c);
                Some(self.products(&fold.body)?.into_iter().map(nest).collect())
            }
            _ => None,
        }
    }

    /// base^(index + offset), for a base that is a product of powers of the roots.
    fn geometric(&self, base: &Fraction, exponent: &Formula) -> Option<Products> {
        let offset = match exponent {
            Formula::Index(0) => 0,
            Formula::Polynomial(poly) if poly.degree() == 1 && poly.leading().is_one() => {
                poly.coefficient(0).to_i64().filter(|offset| offset.unsigned_abs() < 100)?
            }
            _ => return None,
        };
        let growth: Vec<_> =
            self.roots.iter().map(|root| base.degree(root.0)).collect::<Option<_>>()?;
        let powers = self.roots.iter().zip(&growth).map(|(root, &e)| Fraction::var(root.0).pow(e));
        let rest = Some(base / powers.product::<Fraction>()).filter(|rest| !self.has_root(rest))?;
        let power = Formula::Number(rest.clone()).power(Formula::Index(0), self.place);
        let factors = Vec::from_iter((!rest.is_one()).then_some(power));
        Some(Products::term(vec![Level { growth, factors }], base.pow(offset)))
    }

    fn raised(&self, base: &Products, power: &Fraction) -> Option<Products> {
        let power = power.to_i64().filter(|power| (-8..=8).contains(power) && *power != 0)?;
        let mut base = base.clone();
        if power < 0 {
            let (levels, number) =
                base.pop_last().filter(|term| term.0.len() == 1 && base.is_zero())?;
            let inverse = |factor: &Formula| factor.clone().power(Formula::integer(-1), self.place);
            let growth = levels[0].growth.iter().map(|e| -e).collect();
            let level = Level { growth, factors: levels[0].factors.iter().map(inverse).collect() };
            base = Products::term(vec![level], number.pow(-1));
        }
        (1..power.abs()).try_fold(base.clone(), |total, _| multiply(&total, &base))
    }

    /// The root that each level grows like.
    fn places(&self, levels: &[Level]) -> Option<Vec<Option<usize>>> {
        let (mut total, mut places) = (vec![0; self.roots.len()], Vec::new());
        for level in levels {
            total.iter_mut().zip(&level.growth).for_each(|(total, own)| *total += own);
            places.push(match Vec::from_iter((0..total.len()).filter(|&i| total[i] != 0))[..] {
                [] => None,
                [i] if total[i] == 1 && !places.contains(&Some(i)) => Some(i),
                _ => return None,
            });
        }
        Some(places)
    }

    /// A coefficient by the powers of the roots, if no factor of its denominator holds two.
    fn monomials(&self, coefficient: &Fraction) -> Option<Combination<Vec<(Var, u64)>>> {
        let mut polynomial = coefficient.clone();
        for (factor, power) in coefficient.denominator().factor().1 {
            match Vec::from_iter(self.roots.iter().filter(|root| factor.depends_on(root.0)))[..] {
                [] => (),
                [(var, root)] => {
                    let below = factor.pow(power);
                    polynomial *=
                        below.to_poly(*var)?.inverse_mod(root.minimal())?.to_fraction(*var) * below;
                }
                _ => return None,
            }
        }
        Some(collect(&polynomial, |var| self.roots.iter().any(|root| root.0 == var)))
    }

    /// One product, from the inside out.
    fn chain(
        &mut self,
        levels: &[Level],
        places: &[Option<usize>],
        powers: &[(Var, u64)],
        mut number: Fraction,
    ) -> Option<Formula> {
        let powers = BTreeMap::from_iter(powers.iter().copied());
        let power = |i: usize| powers.get(&self.roots[i].0).map_or(0, |&power| power as i64);
        for i in (0..self.roots.len()).filter(|&i| !places.contains(&Some(i))) {
            number *= self.roots[i].1.power_sum(power(i));
        }
        let (place, mut inner) = (self.place, None);
        for (level, root) in levels.iter().zip(places).rev() {
            let summand = inner.map(|body| self.folds.number(false, body));
            let sum = match *root {
                Some(i) => {
                    let (root, power) = (self.roots[i].1.clone(), power(i));
                    Some(Formula::Convolution(Convolution { root, power, summand }, place))
                }
                None => {
                    summand.map(|fold| crate::construct::from_one(fold, Formula::Index(0), place))
                }
            };
            inner = Some(times(level.factors.iter().cloned().chain(sum).collect(), place).ok()?);
        }
        times(vec![Formula::Number(number), inner?], place).ok()
    }
}

/// `None` if two sums over roots would meet.
fn multiply(left: &Products, right: &Products) -> Option<Products> {
    (left.keys().len() * right.keys().len() <= PRODUCTS).then_some(())?;
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    type Entry<'a> = (&'a Vec<Level>, &'a Fraction);
    let product = |((a, r), (b, s)): (Entry, Entry)| {
        let (mut levels, other) = if a.len() > 1 { (a.clone(), b) } else { (b.clone(), a) };
        let [other] = &other[..] else { return None };
        levels[0].growth.iter_mut().zip(&other.growth).for_each(|(total, own)| *total += own);
        levels[0].factors.extend_from_slice(&other.factors);
        Some((levels, r * s))
    };
    pairs.map(product).collect()
}
