//! Writes r(n) h(n) = G(n) - G(n-1) + letters, with G = g h and g rational.
//!
//! This is the reduction of Abramov and Petkovšek, with the polynomial reduction of Chen, Huang,
//! Kauers and Li (ISSAC 2015). It is complete: no combination of the letters telescopes.

use super::partial_fractions::Factored;
use crate::shift_class::{product_representative, representative};
use crate::{Letter, PartialFractions, Pole, Product};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};

/// The reduction for one product h, whose ratio is u/v.
pub(crate) struct Reduction {
    product: Product,
    u: Poly,
    v: Poly,
    /// The denominator of 1/u, monic. Poles within it are reduced along with the polynomials.
    kernel: Poly,
    /// The representatives that occur in the ratio.
    classes: Vec<Poly>,
    /// Numerators over `kernel` that telescope, by degree: monic, each with its g.
    images: BTreeMap<i64, (Poly, Poly)>,
    /// The images of the powers below this one are in `images`.
    powers: i64,
    /// The letters that span what is left of such numerators, each with the g of its reduction.
    complement: Span<i64, (Letter, Poly)>,
    /// The letters k^j / p(k)^m made so far.
    letters: BTreeMap<(Poly, i64, i64), Letter>,
    factored: Factored,
}

impl Reduction {
    pub(crate) fn new(product: &Product) -> Reduction {
        let (base, u, v) = product.parts();
        let denominator = |poly: &Poly| poly.to_fraction(Var::N).pow(-1).split(Var::N).1.monic();
        let kernel = denominator(&u);
        let classes = (&kernel * denominator(&v)).factor().into_iter().map(|f| f.0).collect();
        let mut reduction = Reduction {
            product: product.clone(),
            u: u.scale(&base),
            v,
            kernel,
            classes,
            images: BTreeMap::new(),
            powers: 0,
            complement: Span::default(),
            letters: BTreeMap::new(),
            factored: Factored::new(),
        };
        reduction.choose_complement();
        reduction
    }

    /// Prefers the summands h, k h, ... to those with a denominator.
    fn choose_complement(&mut self) {
        // When the leading terms of u and v cancel, one power's image can drop in degree.
        let degree = self.u.degree();
        let gap =
            (self.v.coefficient(degree - 1) - self.u.coefficient(degree - 1)) / self.u.leading();
        let cancels = (&self.u - &self.v).degree() < degree;
        let exceptional = gap.to_i64().filter(|_| cancels).unwrap_or(0).max(0);
        let top = self.kernel.degree() + self.v.degree() + exceptional + 1;
        let over_kernel = (0..self.kernel.degree()).map(|j| Poly::one().times_power(j));
        let candidates: Vec<_> =
            (0..=top).map(|j| self.kernel.times_power(j)).chain(over_kernel).collect();
        for numerator in candidates {
            let (g, rest) = self.reduce_numerator(numerator.clone());
            let rest = Combination::from(&rest);
            if self.complement.express(rest.clone()).is_none() {
                let rational = numerator.to_fraction(Var::N) / self.kernel.to_fraction(Var::N);
                self.complement.insert((Letter::new(self.product.clone(), rational), g), rest);
            }
        }
    }

    /// The g, and what remains, for the summand h numerator/kernel.
    fn reduce_numerator(&mut self, numerator: Poly) -> (Poly, Poly) {
        while self.powers <= numerator.degree() + 1 {
            let g = Poly::one().times_power(self.powers);
            let image = (&g * &self.u - g.shift(-1) * &self.v) * &self.kernel;
            let (lower, image) = self.eliminate(image.div_rem(&self.u).0);
            if let Some(unit) = image.leading().inverse() {
                self.images.insert(image.degree(), (image.scale(&unit), (g - lower).scale(&unit)));
            }
            self.powers += 1;
        }
        self.eliminate(numerator)
    }

    fn eliminate(&self, mut numerator: Poly) -> (Poly, Poly) {
        let mut g = Poly::zero();
        for (degree, (image, preimage)) in self.images.range(..=numerator.degree()).rev() {
            let factor = numerator.coefficient(*degree);
            if !factor.is_zero() {
                numerator -= image.scale(&factor);
                g += preimage.scale(&factor);
            }
        }
        (g, numerator)
    }

    /// How far a pole lies from the one place where its class keeps poles.
    fn distance(&self, factor: &Poly) -> i64 {
        match self.classes.is_empty() {
            false if self.classes.contains(&product_representative(factor).0) => {
                product_representative(factor).1
            }
            _ => representative(factor).1,
        }
    }

    /// Returns g, and the letters with their constant coefficients.
    pub(crate) fn reduce(&mut self, rational: &Fraction) -> (Fraction, Combination<Letter>) {
        let mut parts = PartialFractions::default();
        parts.add(rational, &mut self.factored);
        let mut g = Fraction::zero();
        loop {
            let distances = parts.poles.keys().map(|factor| (self.distance(factor), factor));
            let farthest = distances.max_by_key(|(distance, _)| distance.abs());
            let Some((distance, factor)) = farthest.filter(|far| far.0 != 0) else { break };
            g += self.move_pole(&factor.clone(), -distance.signum(), &mut parts);
        }

        let mut letters = Combination::default();
        let mut numerator = parts.polynomial * &self.kernel;
        for (factor, pole) in parts.poles {
            let (within, mut rest) = (self.kernel.multiplicity(&factor), pole.numerator);
            for order in (within + 1..=pole.order).rev() {
                let digit;
                (rest, digit) = rest.div_rem(&factor);
                for (power, coefficient) in Combination::from(&digit) {
                    letters.add_term(self.letter(&factor, power, order), coefficient);
                }
            }
            if !rest.is_zero() {
                numerator += rest * self.kernel.div_rem(&factor.pow(within.min(pole.order))).0;
            }
        }
        let (mut polynomial, rest) = self.reduce_numerator(numerator);
        let spanned =
            self.complement.express(Combination::from(&rest)).expect("the complement spans");
        for ((letter, own_g), coefficient) in spanned {
            polynomial -= own_g.scale(&coefficient);
            letters.add_term(letter, coefficient);
        }
        (g + polynomial.to_fraction(Var::N), letters)
    }

    /// Moves the pole at q(n) to q(n + step), and returns the g that this costs.
    fn move_pole(&mut self, factor: &Poly, step: i64, parts: &mut PartialFractions) -> Fraction {
        let pole = parts.poles.remove(factor).unwrap_or_default();
        let (part, ratio) = (pole.to_fraction(factor), self.product.ratio());
        if self.product.is_geometric() {
            let numerator = pole.numerator.shift(step).scale(&ratio.pow(step));
            let (factor, moved) = (factor.shift(step), Pole { numerator, ..pole });
            let g = if step < 0 { part } else { -moved.to_fraction(&factor) };
            parts.add_pole(&factor, moved);
            return g;
        }
        let g = match step < 0 {
            true => part.clone(),
            // Only the pole at q may move: u/v has poles of its own.
            false => {
                let mut product = PartialFractions::default();
                product.add(&(&part * ratio), &mut self.factored);
                -product
                    .poles
                    .remove(factor)
                    .unwrap_or_default()
                    .to_fraction(factor)
                    .shift(Var::N, 1)
            }
        };
        parts.add(&(part - &g + g.shift(Var::N, -1) / ratio), &mut self.factored);
        g
    }

    fn letter(&mut self, factor: &Poly, power: i64, order: i64) -> Letter {
        let make = || {
            let pole = Pole { numerator: Poly::one().times_power(power), order };
            Letter::new(self.product.clone(), pole.to_fraction(factor))
        };
        self.letters.entry((factor.clone(), power, order)).or_insert_with(make).clone()
    }
}
