//! Solves F' = f, where f is a combination of R(x) P(x) GL_w(x).
//!
//! Hermite reduction writes R P = (g P)' + letters. The letters extend the word, and g P is
//! integrated by parts into a shorter word. It is complete for poles at the known points.

use super::Expansions;
use super::function::{Branch, Function, IntegralTerm, Kernel, linear_factor};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};

/// A g, and letters with their coefficients.
type Reduced = (Fraction, Vec<(Rc<Kernel>, Fraction)>);

/// Integrates functions, and keeps the reductions that it has made.
#[derive(Default)]
pub struct Integrator {
    /// Each z at whose linear factor a pole can lie, apart from 0.
    pub points: BTreeSet<Fraction>,
    reduced: BTreeMap<(Branch, Fraction), Rc<Reduced>>,
    pub(super) expansions: Expansions,
}

impl Integrator {
    /// Some antiderivative.
    pub fn antiderivative(&mut self, mut pending: Function) -> Function {
        let mut result = Function::default();
        while let Some((term, rational)) = pending.pop_last() {
            let reduced = self.reduce(&term.branch, rational);
            for (kernel, factor) in &reduced.1 {
                let mut kernels = vec![kernel.clone()];
                let powers = &kernel.branch.0;
                let diverges = term.word.is_empty() && kernel.pole.is_zero();
                if diverges && !powers.is_zero() && powers.get(&Fraction::zero()).is_none() {
                    // The logarithms that this splits off cancel in the end.
                    let subtracted = Kernel { subtracted: true, ..Kernel::clone(kernel) };
                    kernels = vec![subtracted.into(), Rc::default()];
                }
                for kernel in kernels {
                    let word = [&[kernel], &term.word[..]].concat();
                    result.add_term(IntegralTerm::new(word, Branch::default()), factor.clone());
                }
            }
            if !reduced.0.is_zero() {
                pending.extend(term.inner_derivative(&-&reduced.0));
                result.add_term(term, reduced.0.clone());
            }
        }
        result
    }

    /// The antiderivative whose series at 0 has no constant term. It must hold no logarithm.
    pub(super) fn integrate(&mut self, integrand: Function) -> Result<Function, Undecided> {
        let (mut result, mut constant) = (self.antiderivative(integrand), Fraction::zero());
        for (term, rational) in result.iter() {
            // An iterated integral vanishes at 0.
            let length = i64::from(term.word.is_empty()) - rational.valuation(Var::X).unwrap_or(0);
            if length > 0 {
                constant += self.expansions.expand(term, rational, length)?.coefficient(0);
            }
        }
        result.add_term(IntegralTerm::default(), -constant);
        Ok(result)
    }

    fn reduce(&mut self, branch: &Branch, rational: Fraction) -> Rc<Reduced> {
        let points = &self.points;
        let entry = self.reduced.entry((branch.clone(), rational));
        entry
            .or_insert_with_key(|(branch, rest)| hermite(branch, rest.clone(), points).into())
            .clone()
    }
}

fn hermite(branch: &Branch, mut rest: Fraction, points: &BTreeSet<Fraction>) -> Reduced {
    let (slope, mut g) = (branch.logarithmic_derivative(), Fraction::zero());
    // Takes away the multiple of (trial P)' that has the same leading term at a point.
    let mut cancel = |rest: &mut Fraction, trial: Fraction, point: Option<&Fraction>| {
        let image = trial.derivative(Var::X) + &trial * &slope;
        let scale = leading(rest, point).1 / leading(&image, point).1;
        *rest -= image * &scale;
        g += trial * scale;
    };
    let origin = Fraction::zero();
    let points = Vec::from_iter(points.iter().chain([&origin]));
    for &z in &points {
        while let (order @ 2.., _) = leading(&rest, Some(z)) {
            cancel(&mut rest, linear_factor(z).pow(1 - order), Some(z));
        }
    }
    while let Some(degree @ 0..) = rest.degree(Var::X) {
        cancel(&mut rest, Fraction::var(Var::X).pow(degree + 1), None);
    }
    // P' itself ties the simple poles together, so one of them is not needed.
    let spare = branch.0.keys().max_by_key(|z| !z.is_zero());
    if let Some(z) = spare.filter(|z| leading(&rest, Some(z)).0 == 1) {
        cancel(&mut rest, Fraction::one(), Some(z));
    }
    let letter = |&z: &&Fraction| {
        let (order, residue) = leading(&rest, Some(z));
        let kernel = Kernel { branch: branch.clone(), pole: z.clone(), subtracted: false };
        (order == 1)
            .then(|| (kernel.into(), residue / leading(&linear_factor(z).pow(-1), Some(z)).1))
    };
    (g, points.iter().filter_map(letter).collect())
}

/// The order of the pole, and the leading coefficient, at the zero of a linear factor or at infinity.
fn leading(rational: &Fraction, point: Option<&Fraction>) -> (i64, Fraction) {
    let (mut top, mut bottom) = rational.split(Var::X);
    let Some(z) = point else {
        return (top.degree() - bottom.degree(), top.leading() / bottom.leading());
    };
    if let Some(zero) = z.inverse() {
        (top, bottom) = (top.translate(&zero), bottom.translate(&zero));
    }
    match top.valuation().zip(bottom.valuation()) {
        Some((up, down)) => (down - up, top.coefficient(up) / bottom.coefficient(down)),
        None => (0, Fraction::zero()),
    }
}
