//! Partial fractions over the irreducible factors of a denominator. No root is adjoined.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var};

/// The part numerator / q^order of a rational function, for an irreducible q.
#[derive(Clone, Debug, Default)]
pub struct Pole {
    /// Of lower degree than q^order.
    pub numerator: Poly,
    /// The power of q.
    pub order: i64,
}

impl Pole {
    /// This part as a rational function, given q.
    pub fn to_fraction(&self, factor: &Poly) -> Fraction {
        self.numerator.to_fraction(Var::X) / factor.pow(self.order).to_fraction(Var::X)
    }
}

/// A rational function of [`Var::X`], split into a polynomial and its poles.
#[derive(Clone, Debug, Default)]
pub struct PartialFractions {
    /// The polynomial part.
    pub polynomial: Poly,
    /// The poles, by monic irreducible factor.
    pub poles: BTreeMap<Poly, Pole>,
}

/// Factored denominators. The coefficients of one expression share a few.
pub(crate) type Factored = BTreeMap<Poly, Vec<(Poly, i64)>>;

impl PartialFractions {
    /// Splits a rational function.
    pub fn of(rational: &Fraction) -> PartialFractions {
        let mut parts = PartialFractions::default();
        parts.add(rational, &mut Factored::new());
        parts
    }

    pub(crate) fn add(&mut self, rational: &Fraction, factored: &mut Factored) {
        let (numerator, denominator) = rational.split(Var::X);
        let numerator = numerator.scale(&denominator.leading().pow(-1));
        let denominator = denominator.monic();
        let (whole, rest) = numerator.div_rem(&denominator);
        self.polynomial += whole;
        let factors = factored.entry(denominator.clone()).or_insert_with(|| denominator.factor());
        for (factor, order) in factors.iter() {
            let numerator = match factor.coefficient(0).to_i64() {
                _ if factors.len() == 1 => rest.clone(),
                Some(offset) if factor.degree() == 1 => {
                    let cofactor = denominator.shift(-offset).times_power(-order);
                    rest.shift(-offset).div_series(&cofactor, *order).shift(offset)
                }
                _ => {
                    let power = factor.pow(*order);
                    let cofactor = denominator.div_rem(&power).0;
                    rest.divide_mod(&cofactor, &power).expect("the factors are coprime")
                }
            };
            self.add_pole(factor, Pole { numerator, order: *order });
        }
    }

    pub(crate) fn add_pole(&mut self, factor: &Poly, added: Pole) {
        match self.poles.get_mut(factor) {
            None => drop(self.poles.insert(factor.clone(), added)),
            Some(pole) => {
                let order = pole.order.max(added.order);
                let raise = |part: &Pole| &part.numerator * factor.pow(order - part.order);
                *pole = Pole { numerator: raise(pole) + raise(&added), order };
                // Summation would carry a cancelled pole all the way to its home position.
                if pole.numerator.is_zero() {
                    self.poles.remove(factor);
                }
            }
        }
    }
}
