//! Functions of x: combinations of R(x) P(x) GL_w(x), with R rational, P a [`Branch`] and GL_w an
//! iterated integral from 0 whose letters are [`Kernel`]s.

use super::Puiseux;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};

/// 1 - z x, or x itself if z is 0.
pub fn linear_factor(z: &Fraction) -> Fraction {
    let x = Fraction::var(Var::X);
    if z.is_zero() { x } else { Fraction::one() - z * x }
}

/// The integer part of an exponent at small positive values of the parameters. One choice for all
/// exponents makes every integral converge there.
fn whole_part(power: &Fraction) -> i64 {
    let sample = power.variables().fold(power.clone(), |power, var| {
        let first = 1009 + 100 * var.as_parameter().unwrap_or(0) as i64;
        (first..).find_map(|k| power.substitute(var, &Fraction::ratio(1, k))).unwrap_or_default()
    });
    sample.as_rational().and_then(|sample| sample.floor().to_i64()).unwrap_or(0)
}

/// A product of powers of [`linear_factor`]s, by z. The exponents lie strictly between 0 and 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch(pub Combination<Fraction>);

impl Branch {
    /// The power of x, if this is one.
    pub fn power_of_x(&self) -> Option<Fraction> {
        self.0.keys().all(Fraction::is_zero).then(|| self.0.coefficient(&Fraction::zero()))
    }

    /// Splits any product of powers into a rational function and a branch.
    pub(super) fn split(
        powers: impl IntoIterator<Item = (Fraction, Fraction)>,
    ) -> (Fraction, Branch) {
        let (mut rational, mut branch) = (Fraction::one(), Branch::default());
        for (z, power) in Combination::from_iter(powers) {
            let whole = whole_part(&power);
            rational *= linear_factor(&z).pow(whole);
            branch.0.add_term(z, power - Fraction::from(whole));
        }
        (rational, branch)
    }

    pub(super) fn times(&self, other: &Branch) -> (Fraction, Branch) {
        match other.0.is_zero() {
            true => (Fraction::one(), self.clone()),
            false => Branch::split(self.0.clone().into_iter().chain(other.0.clone())),
        }
    }

    /// P'/P.
    pub(super) fn logarithmic_derivative(&self) -> Fraction {
        let term = |(z, power): (&Fraction, &Fraction)| {
            let factor = linear_factor(z);
            power * factor.derivative(Var::X) / factor
        };
        self.0.iter().map(term).sum()
    }

    /// The series of this times a rational function.
    pub(super) fn series(&self, rational: &Fraction, length: i64) -> Puiseux {
        let powers = self.0.iter().map(|(z, power)| Puiseux::binomial(z, power, length));
        powers.fold(Puiseux::rational(rational, length), |product, power| product.times(&power))
    }
}

/// A letter of an iterated integral: a branch over the [`linear_factor`] of `pole`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kernel {
    /// The numerator.
    pub branch: Branch,
    /// The z of the denominator.
    pub pole: Fraction,
    /// Whether 1 is taken from the numerator, so that an innermost integral converges.
    pub subtracted: bool,
}

impl Kernel {
    /// The letter 1/(1 - z x), or 1/x if z is 0.
    pub fn plain(z: Fraction) -> Rc<Kernel> {
        Rc::new(Kernel { pole: z, ..Kernel::default() })
    }

    /// The letter as a sum of rational functions times branches.
    pub(super) fn parts(&self) -> Vec<(Fraction, Branch)> {
        let rational = linear_factor(&self.pole).pow(-1);
        let less = self.subtracted.then(|| (-&rational, Branch::default()));
        [(rational, self.branch.clone())].into_iter().chain(less).collect()
    }
}

/// P(x) GL_w(x). Longer words sort last.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct IntegralTerm {
    depth: usize,
    /// The letters, outermost first.
    pub word: Vec<Rc<Kernel>>,
    /// The factor P.
    pub branch: Branch,
}

impl IntegralTerm {
    /// The product of a branch and the integral of a word.
    pub fn new(word: Vec<Rc<Kernel>>, branch: Branch) -> IntegralTerm {
        IntegralTerm { depth: word.len(), word, branch }
    }

    /// The derivative, with coefficients that are rational in x.
    pub fn derivative(&self) -> Combination<IntegralTerm> {
        derivative(&Function::term(self.clone(), Fraction::one()))
    }

    /// A rational function times P, times the derivative of GL_w.
    pub(super) fn inner_derivative(&self, rational: &Fraction) -> Function {
        let parts = self.word.first().into_iter().flat_map(|kernel| kernel.parts());
        let term = |(own, branch): (Fraction, Branch)| {
            let (factor, branch) = self.branch.times(&branch);
            (IntegralTerm::new(self.word[1..].to_vec(), branch), own * factor * rational)
        };
        parts.map(term).collect()
    }
}

/// The coefficients are rational in x.
pub type Function = Combination<IntegralTerm>;

/// The product with powers of linear factors, by z.
pub fn times_powers(function: &Function, powers: &[(Fraction, Fraction)]) -> Function {
    let (rational, branch) = Branch::split(powers.iter().cloned());
    let term = |(term, coefficient): (&IntegralTerm, &Fraction)| {
        let (factor, branch) = term.branch.times(&branch);
        (IntegralTerm { branch, ..term.clone() }, coefficient * factor * &rational)
    };
    function.iter().map(term).collect()
}

/// The derivative in x.
pub fn derivative(function: &Function) -> Function {
    let mut result = Function::default();
    for (term, rational) in function.iter() {
        let own = rational.derivative(Var::X) + rational * term.branch.logarithmic_derivative();
        result.add_term(term.clone(), own);
        result.extend(term.inner_derivative(rational));
    }
    result
}
