//! Finds the inverse Mellin transform, from the innermost sum outward.
//!
//! Let M[g](n) be the constant term of Integrate[x^(n-1) g, {x, 0, 1 - e}] in Log[e], so that a pole
//! at 1 stands for its plus distribution. Every sequence is written as Sum[z^n M[g_z](n)] by
//!
//! ```text
//! M[g](n + s)        = M[x^s g](n)
//! M[g](n)/(n + a)    = M[x^a Integrate[t^(-a-1) g, {t, x, 1}]](n)
//! n M[g](n)          = M[g(1) DiracDelta[1 - x] - x g'](n)
//! Sum[z^k M[g](k), {k, 1, n}] = M[z g/(1 - z x)](1) - z^n M[z x g/(1 - z x)](n)
//! ```
//!
//! This covers letters and coefficients whose poles are rational, with powers of rational numbers.

use super::Distribution;
use super::image::{Density, Image, beyond, has_inner_pole, is_below};
use crate::Parity;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::infinity::integral_at_one;
use sumflow_sums::integrals::{
    Function, IntegralTerm, Integrator, Moved, NearOne, Piece, Pieces, derivative, linear_factor,
    times_powers,
};
use sumflow_sums::{Constant, Expr, Monomial, Term};

/// Why there is no distribution.
#[derive(Debug)]
pub enum Obstacle {
    /// The even and the odd moments belong to different distributions.
    NeedsParity,
    /// The sequence is beyond the method, or beyond the form of a [`Distribution`].
    Beyond(Undecided),
}

impl From<Undecided> for Obstacle {
    fn from(reason: Undecided) -> Obstacle {
        Obstacle::Beyond(reason)
    }
}

struct Inverter {
    pieces: Pieces,
    images: BTreeMap<usize, Rc<Image>>,
    integrator: Integrator,
    near_one: NearOne,
}

/// The distribution whose moments are the expression at large n, of this parity if there is one.
pub fn inverse(expr: &Expr, parity: Option<Parity>) -> Result<Distribution, Obstacle> {
    if expr.has_traces() {
        return Ok(beyond("a sum over roots is not transformed")?);
    }
    let mut inverter = Inverter {
        pieces: Pieces::default(),
        images: BTreeMap::new(),
        integrator: Integrator::default(),
        // An integral across a pole may have any value: it must cancel, or there is no answer.
        near_one: NearOne::new(|word| match has_inner_pole(word) {
            true => Ok(Constant::default()),
            false => integral_at_one(word),
        }),
    };
    let mut total = Image::default();
    for part in inverter.by_power_of_n(expr, parity)?.into_iter().rev() {
        total = inverter.times_n(&total, part)?;
    }
    if total.parts().any(|(z, ..)| is_below(z, 0)) {
        return Err(Obstacle::NeedsParity);
    }
    Ok(total.distribution(&mut inverter.near_one)?)
}

impl Inverter {
    /// The images of the coefficients of 1, n, n^2, ... that partial fractions leave.
    fn by_power_of_n(
        &mut self,
        expr: &Expr,
        parity: Option<Parity>,
    ) -> Result<Vec<Image>, Undecided> {
        let mut groups = BTreeMap::<_, Moved>::new();
        for (term, rational) in expr.0.iter() {
            for (number, factor) in self.pieces.split(term, rational)? {
                let order = self.checked(number)?.order;
                let number =
                    if order < 0 { self.pieces.number(term, &0.into(), 0) } else { number };
                let group = groups.entry(((-order).max(0) as usize, &term.constants)).or_default();
                group.add_scaled(&*self.pieces.moved(number)?, &factor);
            }
        }
        let mut images = Vec::new();
        for ((power, constants), moved) in groups {
            images.resize_with(power + 1, Image::default);
            for ((number, back), factor) in moved {
                for (z, own, density) in self.image(number)?.parts() {
                    let (mut z, mut factor) = (z.clone(), &factor * z.pow(-back));
                    if let Some(parity) = parity.filter(|_| is_below(&z, 0)) {
                        (z, factor) = (-z, factor * Fraction::from(parity.sign()));
                    }
                    let function = density.function.scaled(&Fraction::var(Var::X).pow(-back));
                    let moved = Density { delta: density.delta.clone(), function };
                    images[power].add(&z, &moved, own.times(constants), &factor);
                }
            }
        }
        Ok(images)
    }

    fn checked(&self, number: usize) -> Result<Piece, Undecided> {
        let piece = self.pieces.get(number);
        match (piece.term.product.ratio().as_rational(), piece.offset.as_rational()) {
            (None, _) => beyond(
                "it holds a product, such as a binomial, that is no power of a rational number",
            ),
            (_, None) => beyond("a pole in n is not rational"),
            _ => Ok(piece.clone()),
        }
    }

    /// The image of a piece that is no positive power of n.
    fn image(&mut self, number: usize) -> Result<Rc<Image>, Undecided> {
        if let Some(known) = self.images.get(&number) {
            return Ok(known.clone());
        }
        let (Piece { order, offset, term }, mut image) = (self.checked(number)?, Image::default());
        let (base, one) = (term.product.ratio(), Monomial::default());
        if order > 0 {
            let nearer = self.pieces.number(&term, &offset, order - 1);
            for (z, constants, density) in self.image(nearer)?.parts() {
                self.add_quotient(&mut image, z, constants, density, &offset)?;
            }
        } else if let Some((letter, inner)) = term.word.split() {
            let summand =
                Term { word: inner.clone(), product: letter.product().clone(), constants: one };
            for (part, factor) in self.pieces.split(&summand, letter.rational())? {
                for (z, constants, density) in self.image(part)?.parts() {
                    self.add_sum(
                        &mut image,
                        base,
                        z,
                        constants,
                        &density.function.scaled(&factor),
                    )?;
                }
            }
        } else {
            image.at(base, &one).delta = Fraction::one();
        }
        Ok(self.images.entry(number).or_insert(image.into()).clone())
    }

    /// Adds z^n c M[density]/(n + offset).
    fn add_quotient(
        &mut self,
        image: &mut Image,
        z: &Fraction,
        constants: &Monomial,
        density: &Density,
        offset: &Fraction,
    ) -> Result<(), Undecided> {
        let power = |function: &Function, by| times_powers(function, &[(Fraction::zero(), by)]);
        let integrand = power(&density.function, -offset - Fraction::one());
        let integral = self.integrator.antiderivative(integrand);
        let mut value = self.value_at_one(&integral)?;
        value.add_term(Monomial::default(), density.delta.clone());
        let unit = Function::term(IntegralTerm::default(), Fraction::one());
        let unit = Density { function: power(&unit, offset.clone()), ..Density::default() };
        value.iter().for_each(|(own, factor)| image.add(z, &unit, own.times(constants), factor));
        let rest = power(&integral, offset.clone());
        image.at(z, constants).function.add_scaled(&rest, &(-1).into());
        Ok(())
    }

    /// Adds base^n c Sum[z^k M[function](k), {k, 1, n}].
    fn add_sum(
        &mut self,
        image: &mut Image,
        base: &Fraction,
        z: &Fraction,
        constants: &Monomial,
        function: &Function,
    ) -> Result<(), Undecided> {
        self.integrator.points.insert(z.clone());
        let summed = function.scaled(&(z / linear_factor(z)));
        image.at(&(base * z), constants).function.add_scaled(&summed, &-Fraction::var(Var::X));
        // The function is a sum of x^a times integrals with a >= 0, so this vanishes at 0.
        let integral = self.integrator.antiderivative(summed);
        image.add_delta(base, self.value_at_one(&integral)?, constants);
        Ok(())
    }

    fn value_at_one(&mut self, function: &Function) -> Result<Constant, Undecided> {
        let terms = self.near_one.expand(function, 1)?.into_iter();
        let terms = terms.filter(|((power, logarithms, _), _)| (*power, *logarithms) == (0, 0));
        Ok(terms.map(|((.., constants), factor)| (constants, factor)).collect())
    }

    /// n times the first image, plus the second.
    fn times_n(&mut self, image: &Image, mut sum: Image) -> Result<Image, Undecided> {
        for (z, poles) in image.poles(&mut self.near_one)? {
            if !poles.is_empty() || image.parts().any(|it| *it.0 == z && !it.2.delta.is_zero()) {
                return beyond("it grows like a power of n, as derivatives of a delta function do");
            }
        }
        for (z, constants, density) in image.parts() {
            sum.add_delta(z, self.value_at_one(&density.function)?, constants);
            let slope = derivative(&density.function);
            sum.at(z, constants).function.add_scaled(&slope, &-Fraction::var(Var::X));
        }
        Ok(sum)
    }
}
