//! Sequences as combinations of z^n times moments, and the distribution that these add up to.

use super::{Distribution, Regular};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::normal;
use sumflow_sums::integrals::{Branch, Function, IntegralTerm, Kernel, NearOne, linear_factor};
use sumflow_sums::{Constant, Monomial};

pub(super) fn beyond<T>(reason: &str) -> Result<T, Undecided> {
    Err(Undecided(reason.into()))
}

pub(super) fn is_below(number: &Fraction, bound: i64) -> bool {
    number.as_rational().is_some_and(|number| *number < bound.into())
}

pub(super) fn has_inner_pole(word: &[Rc<Kernel>]) -> bool {
    word.iter().any(|kernel| is_below(&-&kernel.pole, -1))
}

/// delta DiracDelta[1 - x] + function.
#[derive(Clone, Default)]
pub(super) struct Density {
    pub delta: Fraction,
    pub function: Function,
}

/// The sum of z^n c M[density], by z and c.
#[derive(Default)]
pub(super) struct Image(BTreeMap<(Fraction, Monomial), Density>);

impl Image {
    pub fn at(&mut self, z: &Fraction, constants: &Monomial) -> &mut Density {
        self.0.entry((z.clone(), constants.clone())).or_default()
    }

    /// Adds z^n times the moments of a density, times a constant.
    pub fn add(&mut self, z: &Fraction, density: &Density, constants: Monomial, factor: &Fraction) {
        let (scale, constants) = normal(&constants);
        let (own, factor) = (self.at(z, &constants), factor * scale);
        own.delta += &density.delta * &factor;
        own.function.add_scaled(&density.function, &factor);
    }

    pub fn add_delta(&mut self, z: &Fraction, value: Constant, constants: &Monomial) {
        let delta = Density { delta: Fraction::one(), function: Function::default() };
        value.iter().for_each(|(own, factor)| self.add(z, &delta, own.times(constants), factor));
    }

    pub fn parts(&self) -> impl Iterator<Item = (&Fraction, &Monomial, &Density)> {
        let parts = self.0.iter().map(|((z, constants), density)| (z, constants, density));
        parts.filter(|(.., density)| !density.delta.is_zero() || !density.function.is_zero())
    }

    /// For each z, the coefficients of Log[1 - x]^k/(1 - x).
    pub fn poles(
        &self,
        near_one: &mut NearOne,
    ) -> Result<BTreeMap<Fraction, Vec<Constant>>, Undecided> {
        let mut all = BTreeMap::<_, Vec<Constant>>::new();
        for (z, constants, density) in self.parts() {
            let poles = all.entry(z.clone()).or_default();
            // Higher poles cancel, since no pole was differentiated.
            let terms = near_one.expand(&density.function, 0)?.into_iter();
            for ((_, k, own), factor) in terms.filter(|((power, ..), _)| *power == -1) {
                poles.resize_with(poles.len().max(k as usize + 1), Constant::default);
                let (scale, constants) = normal(&own.times(constants));
                poles[k as usize].add_term(constants, factor * scale);
            }
        }
        for poles in all.values_mut() {
            poles.truncate(poles.iter().rposition(|it| !it.is_zero()).map_or(0, |last| last + 1));
        }
        Ok(all)
    }

    pub fn distribution(&self, near_one: &mut NearOne) -> Result<Distribution, Undecided> {
        let (mut poles, one) = (self.poles(near_one)?, Fraction::one());
        let plus = poles.remove(&one).unwrap_or_default();
        let mut distribution = Distribution { plus, ..Distribution::default() };
        for (z, constants, density) in self.parts() {
            if is_below(&-z, -1) {
                return beyond("it grows exponentially, so it has no distribution on [0, 1]");
            }
            let is_singular = !z.is_one() && (!density.delta.is_zero() || !poles[z].is_empty());
            let regular = distribution.regular.entry(z.clone()).or_default();
            for (term, rational) in density.function.iter() {
                regular
                    .entry(term.clone())
                    .or_default()
                    .add_term(constants.clone(), rational.clone());
            }
            if is_singular || density.function.iter().any(is_singular_inside) {
                return beyond("its distribution is singular at a point between 0 and 1");
            }
            distribution.delta.add_term(constants.clone(), density.delta.clone());
        }
        let regular = distribution.regular.entry(one.clone()).or_default();
        subtract_poles(regular, &distribution.plus);
        Ok(distribution)
    }
}

/// Log[1 - x]^k is (-1)^k k! H[1, ..., 1, x].
fn subtract_poles(regular: &mut Regular, plus: &[Constant]) {
    let mut factor = -linear_factor(&Fraction::one()).pow(-1);
    for (k, coefficient) in plus.iter().enumerate() {
        let term = IntegralTerm::new(vec![Kernel::plain(Fraction::one()); k], Branch::default());
        regular.entry(term).or_default().add_scaled(coefficient, &factor);
        factor *= Fraction::from(-1 - k as i64);
    }
    regular.retain(|_, factor| !factor.is_zero());
}

fn is_singular_inside((term, rational): (&IntegralTerm, &Fraction)) -> bool {
    let factors = rational.split(Var::X).1.factor();
    let mut zeros = factors.iter().map(|(factor, _)| -factor.coefficient(0));
    has_inner_pole(&term.word) || zeros.any(|zero| is_below(&-&zero, 0) && is_below(&zero, 1))
}
