//! What the nested-sum solutions of L y = 0 are likely to be made of, read off L's singularities.
//!
//! This is a heuristic for [`fit`](super::fit). It knows only linear factors and rational bases.

use crate::recurrence::Recurrence;
use crate::recurrence::local_type::{Candidate, Class, exponents, newton_polygon};
use crate::recurrence::rational::{Places, places};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::{Expr, Letter, Product, Summer};

/// Beyond this many powers, a dense ansatz is no shortcut.
const MAX_LENGTH: i64 = 400;

/// Solutions are combinations of terms n^k h(n) S_w(n) / `denominator`, with k below `length`.
pub(super) struct Ansatz {
    /// The h. They are also the products of an h with all those in a word.
    pub(super) products: Vec<Product>,
    pub(super) denominator: Poly,
    pub(super) length: usize,
    /// For each of the products, the letters that lead from it to another, with that one's position.
    pub(super) letters: Vec<Vec<(Letter, usize)>>,
    /// The highest index whose value the recurrence does not tie to the d before or after it.
    pub(super) last_root: Option<i64>,
}

impl Ansatz {
    pub(super) fn new(recurrence: &Recurrence) -> Option<Ansatz> {
        let linear = |poly: &Poly| -> Places {
            places(poly).into_iter().filter(|(p, _)| p.degree() == 1).collect()
        };
        let (leading, trailing) = (linear(recurrence.leading()), linear(recurrence.trailing()));
        // For each class, the highest pole that a letter may have.
        let mut weights = BTreeMap::from([(Poly::linear(0.into()), 2)]);
        for (class, places) in leading.iter().chain(&trailing) {
            let weight = weights.entry(class.clone()).or_default();
            *weight =
                places.values().fold(*weight, |weight, multiplicity| weight.max(multiplicity + 2));
        }
        let (products, growth) = products_at_infinity(recurrence, weights.keys())?;
        let poles =
            weights.keys().map(|class| poles(class, &leading, &trailing, recurrence.order()));
        let denominator: Poly = poles.collect::<Option<Vec<_>>>()?.into_iter().product();
        let length =
            Some(denominator.degree() + growth + 3).filter(|&length| length <= MAX_LENGTH)?;

        let (mut summer, mut known) = (Summer::default(), BTreeMap::new());
        let mut leaving = |from: &Product| -> Vec<_> {
            let to_each = products.iter().enumerate().flat_map(|(position, to)| {
                let step = known.entry(to.times(&from.pow(-1)));
                let letters: &mut Vec<_> =
                    step.or_insert_with_key(|h| letters(h, &weights, &mut summer));
                letters.clone().into_iter().map(move |letter| (letter, position))
            });
            to_each.collect()
        };
        let letters = products.iter().map(&mut leaving).collect();
        let root = |places: &Places| Some(-places.get(&Poly::linear(0.into()))?.keys().next()?);
        let last_root = root(&leading).max(root(&trailing).map(|n| n - recurrence.order()));
        Some(Ansatz { products, denominator, length: length as usize, letters, last_root })
    }
}

/// The simplest product for each local type at infinity, and the highest power of n beside any.
fn products_at_infinity<'a>(
    recurrence: &Recurrence,
    classes: impl Iterator<Item = &'a Poly>,
) -> Option<(Vec<Product>, i64)> {
    let reach = |class: &Poly| if class.coefficient(0).is_zero() { 8 } else { 2 };
    let classes: Vec<Class> =
        classes.map(|class| (class.clone(), -reach(class)..=reach(class))).collect();
    let (mut products, mut growth) = (BTreeSet::new(), 0);
    for (slope, characteristic) in newton_polygon(recurrence) {
        let candidates = Candidate::all(&classes, slope).ok()?;
        for base in rational_roots(&characteristic) {
            for exponent in rational_roots(&exponents(recurrence, &base, slope)) {
                let (excess, candidate) = candidates.iter().find_map(|candidate| {
                    Some(((&exponent - candidate.exponent()).to_i64()?, candidate))
                })?;
                growth = excess.clamp(growth, MAX_LENGTH);
                products.insert(candidate.product(&base));
            }
        }
    }
    Some((products.into_iter().collect(), growth))
}

fn rational_roots(poly: &Poly) -> Vec<Fraction> {
    let linear = poly.factor().into_iter().filter(|(factor, _)| factor.degree() == 1);
    linear.map(|(factor, _)| -factor.coefficient(0)).collect()
}

/// The poles that a coefficient can have in one class.
///
/// Sums can be defined so as to be regular right of their letters' poles, or else left of them.
/// On the right, a pole of a solution therefore begins at a root of a_d, and on the left at a root
/// of a_0. This is much less than a universal denominator for each factor of L would be.
fn poles(class: &Poly, leading: &Places, trailing: &Places, order: i64) -> Option<Poly> {
    let none = BTreeMap::new();
    let [leading, trailing] = [leading, trailing].map(|places| places.get(class).unwrap_or(&none));
    // The letters of other classes than n have their pole at either of two places.
    let last_right = i64::from(!class.coefficient(0).is_zero());
    let first = trailing.keys().next().map_or(1, |s| (s + order).min(1));
    let last = leading.keys().next_back().map_or(1, |&s| s.max(1));
    let power = |s: i64| {
        let right: i64 = trailing.range(..=s - order).map(|place| place.1).sum();
        let left: i64 = leading.range(s..).map(|place| place.1).sum();
        right * i64::from(s <= last_right) + left * i64::from(s >= 1)
    };
    let is_small =
        last - first <= MAX_LENGTH && (first..=last).map(power).sum::<i64>() <= MAX_LENGTH;
    is_small.then(|| (first..=last).map(|s| class.shift(s).pow(power(s))).product())
}

/// The letters with a product, up to the poles that `weights` allow, lightest first.
fn letters(product: &Product, weights: &BTreeMap<Poly, i64>, summer: &mut Summer) -> Vec<Letter> {
    let powers = (0..3).map(|power| Fraction::var(Var::N).pow(power));
    let poles = weights
        .iter()
        .flat_map(|(class, &weight)| (1..=weight).map(|m| class.to_fraction(Var::N).pow(-m)));
    let mut letters = Vec::new();
    for rational in powers.chain(poles) {
        let sum = summer.antidifference(Expr::from(product.clone()).scaled(&rational));
        for letter in sum.0.keys().flat_map(|term| term.word.letters()) {
            if !letters.contains(letter) {
                letters.push(letter.clone());
            }
        }
    }
    letters
}
