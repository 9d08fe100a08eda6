//! Values that are exact in the regulator: rational multiples of Gamma functions and the like.

use crate::input::{Outcome, Stop, beyond};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::functions::Functions;
use sumflow_constants::series::{self, Series, rational, scaled, tail};
use sumflow_diagnostic::Span;
use sumflow_sums::Constant;

/// A factor that is not rational. All but a value are regular where the regulator vanishes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    Gamma(Fraction),
    PolyGamma(i64, Fraction),
    Power(Fraction, Fraction),
    Value(Constant, Option<i64>),
}

/// Powers of atoms, by number.
type Powers = BTreeMap<usize, i64>;

/// A combination of products of atoms, over the rational functions of the regulator.
#[derive(Clone, Default)]
pub(crate) struct Exact(pub(super) Combination<Powers>);

impl From<Fraction> for Exact {
    fn from(value: Fraction) -> Self {
        Exact(Combination::term(Powers::new(), value))
    }
}

impl Exact {
    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub(crate) fn times(&self, other: &Exact) -> Exact {
        let mut product = Combination::default();
        for ((a, r), (b, s)) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
            let mut powers = a.clone();
            b.iter().for_each(|(atom, power)| *powers.entry(*atom).or_default() += power);
            powers.retain(|_, power| *power != 0);
            product.add_term(powers, r * s);
        }
        Exact(product)
    }

    pub(crate) fn pow(&self, power: i64) -> Outcome<Exact> {
        match (&Vec::from_iter(self.0.iter())[..], power) {
            (_, 0) => Ok(Fraction::one().into()),
            ([], ..0) => Err(Stop::Pole),
            ([(powers, factor)], _) => {
                let powers = powers.iter().map(|(atom, own)| (*atom, own * power));
                Ok(Exact(Combination::term(powers.collect(), factor.pow(power))))
            }
            (_, ..0) => beyond("a denominator is no product"),
            _ => Ok((1..power).fold(self.clone(), |product, _| product.times(self))),
        }
    }
}

/// The atoms that have been met, and their expansions.
#[derive(Default)]
pub(super) struct Atoms {
    atoms: Vec<Atom>,
    numbers: BTreeMap<Atom, usize>,
    /// By the number of terms.
    products: BTreeMap<(Powers, i64), Series>,
}

impl Atoms {
    pub(super) fn times(&mut self, atom: Atom, factor: Fraction) -> Exact {
        let number = *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        });
        Exact(Combination::term([(number, 1)].into(), factor))
    }

    fn lowest_of_term(&self, powers: &Powers, factor: &Fraction) -> i64 {
        let own = powers.iter().map(|(&number, power)| match &self.atoms[number] {
            Atom::Value(value, precision) => {
                power * series::valuation(value, *precision).unwrap_or(0)
            }
            _ => 0,
        });
        own.sum::<i64>() + factor.valuation(Var::EP).unwrap_or(0)
    }

    /// No lower power of the regulator occurs. `None` for 0.
    pub(super) fn lowest(&self, value: &Exact) -> Option<i64> {
        value.0.iter().map(|(powers, factor)| self.lowest_of_term(powers, factor)).min()
    }

    /// The series below the power `precision`, as far as the input fixes it.
    pub(super) fn expand(&mut self, value: &Exact, precision: i64) -> Outcome<Series> {
        let mut terms = Vec::new();
        for (powers, factor) in value.0.iter() {
            let length = (precision - self.lowest_of_term(powers, factor)).max(1);
            terms.push(scaled(&self.product(powers, length)?, factor));
        }
        let total = series::sum(terms);
        Ok(if total.precision.is_some() { series::sum([total, tail(precision)]) } else { total })
    }

    fn product(&mut self, powers: &Powers, terms: i64) -> Outcome<Series> {
        let key = (powers.clone(), terms);
        if let Some(known) = self.products.get(&key) {
            return Ok(known.clone());
        }
        let (functions, place) = (Functions::new(terms), Span::default());
        let product = match &Vec::from_iter(powers.clone())[..] {
            [] => rational(Fraction::one()),
            [(number, 1)] => expand_atom(&self.atoms[*number], terms)?,
            [(number, power)] => {
                let base = self.product(&[(*number, 1)].into(), terms)?;
                let base = if *power < 0 { functions.inverse(&base, place)? } else { base };
                series::power(&base, power.abs(), place)?
            }
            [others @ .., last] => {
                let others = self.product(&others.iter().copied().collect(), terms)?;
                series::times(&others, &self.product(&[*last].into(), terms)?, place)?
            }
        };
        self.products.insert(key, product.clone());
        Ok(product)
    }
}

fn expand_atom(atom: &Atom, terms: i64) -> Outcome<Series> {
    let (functions, place) = (Functions::new(terms), Span::default());
    Ok(match atom {
        Atom::Value(value, precision) => Series { value: value.clone(), precision: *precision },
        Atom::Gamma(argument) => functions.gamma(&rational(argument.clone()), place)?,
        Atom::Power(base, exponent) => {
            let base = rational(base.clone());
            let Some(logarithm) = functions.logarithm(&base, place)? else {
                return beyond("the base of a power has no known logarithm");
            };
            functions.power(
                || Ok(base.clone()),
                || Ok(logarithm),
                &rational(exponent.clone()),
                place,
            )?
        }
        Atom::PolyGamma(order, argument) => {
            let head = argument.at(Var::EP, 0).ok_or(Stop::Pole)?;
            let small = argument - &head;
            let mut parts = Vec::from_iter((!small.is_zero()).then(|| tail(terms)));
            let mut factor = Fraction::one();
            for j in 0..if small.is_zero() { 1 } else { terms } {
                let Some(value) =
                    functions.polygamma_at(order + j, &rational(head.clone()), place)?
                else {
                    return beyond("PolyGamma is expanded only at rational points");
                };
                parts.push(scaled(&value, &factor));
                factor *= &small / Fraction::from(j + 1);
            }
            series::sum(parts)
        }
    })
}
