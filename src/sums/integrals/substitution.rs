//! A change of variable that makes the roots in a function rational.

use super::function::{Branch, Function, IntegralTerm, Kernel, linear_factor};
use super::integration::Integrator;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Var};

/// x as a rational function of t that vanishes at 0. Both are [`Var::X`].
pub struct Substitution {
    x: Fraction,
    /// By z: a degree, and that root of the [`linear_factor`].
    roots: BTreeMap<Fraction, (i64, Fraction)>,
    integrator: Integrator,
    words: BTreeMap<Vec<Rc<Kernel>>, Function>,
}

impl Substitution {
    /// The new letters may have their poles at the linear factors of `points`, and at 0.
    pub fn new(
        x: Fraction,
        roots: BTreeMap<Fraction, (i64, Fraction)>,
        points: &[Fraction],
    ) -> Substitution {
        let mut integrator = Integrator::default();
        integrator.points.extend(points.iter().cloned());
        Substitution { x, roots, integrator, words: BTreeMap::new() }
    }

    /// The function in t; `None` if a root stays, or a letter has another pole.
    pub fn apply(&mut self, function: &Function) -> Option<Function> {
        let mut image = Function::default();
        for (term, rational) in function.iter() {
            image.add_scaled(&self.integral(&term.word)?, &self.factor(rational, &term.branch)?);
        }
        Some(image)
    }

    fn factor(&self, rational: &Fraction, branch: &Branch) -> Option<Fraction> {
        branch.0.iter().try_fold(rational.substitute(Var::X, &self.x)?, |product, (z, power)| {
            let (degree, root) = self.roots.get(z)?;
            Some(product * root.pow((power * Fraction::from(*degree)).to_i64()?))
        })
    }

    fn integral(&mut self, word: &[Rc<Kernel>]) -> Option<Function> {
        let Some((kernel, inner)) = word.split_first() else {
            return Some(Function::term(IntegralTerm::default(), Fraction::one()));
        };
        if let Some(known) = self.words.get(word) {
            return Some(known.clone());
        }
        let parts = kernel.parts().into_iter().map(|(r, branch)| self.factor(&r, &branch));
        let letter = parts.sum::<Option<Fraction>>()? * self.x.derivative(Var::X);
        // The integrator sees no poles but those at its points.
        let known: Fraction = self.integrator.points.iter().map(linear_factor).product();
        let known = (known * Fraction::var(Var::X)).pow(letter.denominator().degree(Var::X)?);
        (known * &letter).to_poly(Var::X)?;
        let integrand = self.integral(inner)?.scaled(&letter);
        let integral = self.integrator.integrate(integrand).ok()?;
        Some(self.words.entry(word.to_vec()).or_insert(integral).clone())
    }
}
