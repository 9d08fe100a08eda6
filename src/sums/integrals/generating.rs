//! Finds Sum[f(n) x^n] as iterated integrals: step 4 of the paper's Tactic 1.
//!
//! Partial fractions in n leave the series of h(n) S_w(n) (n + c)^-m. A factor n is x d/dx, a
//! factor 1/(n + c) is an integral, and h S_w solves a first-order differential equation whose right
//! side has a shorter word.
//!
//! This is complete for poles that are linear in n and for products z^n (p)_n/(q)_n, which covers
//! harmonic, generalized, cyclotomic and (inverse) binomial sums. For all else it proves nothing.

use super::function::{Function, IntegralTerm, derivative, times_powers};
use super::integration::Integrator;
use super::pieces::{Moved, Piece, Pieces};
use crate::{Constant, Evaluator, Expr, Monomial, Sequence, Term};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Undecided, Var, factor_over_tower};

/// The degree of a splitting field in which integrals are still sought.
const MAX_FIELD: i64 = 24;

/// Finds generating functions, and keeps those of the sums that it has met.
#[derive(Default)]
pub struct GeneratingFunctions {
    pieces: Pieces,
    functions: BTreeMap<usize, Rc<Function>>,
    integrator: Integrator,
    evaluator: Evaluator,
}

impl GeneratingFunctions {
    /// The sum over all n of the sequence times x^n. Each term's factor is rational in x.
    /// The powers below the index that comes with it were fitted to the sequence's values.
    pub fn of(
        &mut self,
        sequence: &Sequence,
    ) -> Result<(BTreeMap<IntegralTerm, Constant>, i64), Undecided> {
        if sequence.closed.has_traces() {
            return self
                .of(&Sequence { closed: named_roots(&sequence.closed)?, ..sequence.clone() });
        }
        let (mut by_constant, mut end) = (BTreeMap::<Monomial, Moved>::new(), sequence.from.max(1));
        for (term, rational) in sequence.closed.0.iter() {
            for (number, factor) in self.pieces.split(term, rational)? {
                end = end.max(2 - self.pieces.get(number).distance());
                let sum = by_constant.entry(term.constants.clone()).or_default();
                sum.add_scaled(&*self.pieces.moved(number)?, &factor);
            }
        }
        // So far the powers below `end` may be wrong.
        let (x, mut result) = (Fraction::var(Var::X), BTreeMap::<IntegralTerm, Constant>::new());
        let mut missing = Combination::default();
        for n in sequence.values.keys().copied().chain(sequence.from..end) {
            let value = sequence.value(n, &mut self.evaluator);
            missing.extend(value.into_iter().map(|(constants, c)| ((constants, n), c)));
        }
        for (constants, moved) in by_constant {
            let mut multipliers = Combination::default();
            for ((number, power), factor) in moved {
                multipliers.add_term(number, factor * x.pow(power));
            }
            let mut function = Function::default();
            for (number, multiplier) in multipliers {
                function.add_scaled(&*self.function(number)?, &multiplier);
            }
            for (term, rational) in function {
                let length = end - rational.valuation(Var::X).unwrap_or(0);
                let series = self.integrator.expansions.expand(&term, &rational, length.max(1))?;
                for n in series.known().map_or(end, |known| known.start)..end {
                    missing.add_term((constants.clone(), n), -series.coefficient(n));
                }
                result.entry(term).or_default().add_term(constants.clone(), rational);
            }
        }
        let rational = result.entry(IntegralTerm::default()).or_default();
        rational.extend(missing.into_iter().map(|((constants, n), c)| (constants, c * x.pow(n))));
        result.retain(|_, factor| !factor.is_zero());
        Ok((result, end))
    }

    /// The series of a piece, over those n >= 1 at which it has a value.
    fn function(&mut self, number: usize) -> Result<Rc<Function>, Undecided> {
        if let Some(known) = self.functions.get(&number) {
            return Ok(known.clone());
        }
        let Piece { order, offset, term } = self.pieces.get(number).clone();
        let (origin, one) = (Fraction::zero(), Fraction::one());
        let function = if order == 0 {
            self.bare(&term)?
        } else {
            let nearer = self.pieces.number(&term, &offset, order - order.signum());
            let mut nearer = Function::clone(&*self.function(nearer)?);
            if order < 0 {
                times_powers(&derivative(&nearer), &[(origin, one)])
            } else {
                if let (Some(pole @ ..0), 1) = (offset.to_i64(), order) {
                    let n = pole.unsigned_abs() as usize;
                    let value = self.evaluator.product(&term.product, n)
                        * self.evaluator.sum(&term.word, n);
                    nearer.add_term(
                        IntegralTerm::default(),
                        -value * Fraction::var(Var::X).pow(-pole),
                    );
                }
                let integrand = times_powers(&nearer, &[(origin.clone(), &offset - one)]);
                times_powers(&self.integrator.integrate(integrand)?, &[(origin, -offset)])
            }
        };
        Ok(self.functions.entry(number).or_insert(function.into()).clone())
    }

    /// The series T of t = h S_w. If h has the ratio z u/v, then v t(n) - z u t(n-1) = v h a S_w',
    /// where a is the first letter of w and w' the rest.
    fn bare(&mut self, term: &Term) -> Result<Function, Undecided> {
        let (z, u, v) = term.product.parts();
        if u.degree() != v.degree() || u.degree() > 1 || u.is_algebraic() || v.is_algebraic() {
            return Err(Undecided("a product is not of the form z^n (p)_n/(q)_n".into()));
        }
        self.integrator.points.insert(z.clone());
        let (origin, one) = (Fraction::zero(), Fraction::one());
        let mut right = Function::default();
        match term.peel() {
            // From t(0) = 1.
            None => right
                .add_term(IntegralTerm::default(), &z * u.evaluate(&one) * Fraction::var(Var::X)),
            Some((letter, inner)) => {
                let rational = letter.rational() * v.to_fraction(Var::N);
                for (number, factor) in self.pieces.split(&inner, &rational)? {
                    right.add_scaled(&*self.function(number)?, &factor);
                }
            }
        }
        if u.degree() == 0 {
            return Ok(times_powers(&right, &[(z, -one)]));
        }
        // x (1 - z x) T' + (q - z (p + 1) x) T = right, for u = n + p and v = n + q.
        let (p, q) = (u.coefficient(0), v.coefficient(0));
        let integrand = times_powers(&right, &[(origin.clone(), &q - &one), (z.clone(), &p - &q)]);
        let integral = self.integrator.integrate(integrand)?;
        Ok(times_powers(&integral, &[(origin, -&q), (z, q - p - one)]))
    }
}

/// The letters of an integral are single roots, so traces are written out while that is quick.
fn named_roots(expr: &Expr) -> Result<Expr, Undecided> {
    let roots = BTreeSet::from_iter(expr.0.keys().flat_map(Term::traces).map(|trace| &trace.root));
    let mut bound = 1;
    for root in roots {
        let factors = root.with_value(|_, _| {
            Ok(Vec::from_iter(factor_over_tower(root.minimal())?.iter().map(|f| f.0.degree())))
        })?;
        let orderings = factors.into_iter().flatten().flat_map(|degree| 1..=degree);
        bound = orderings.chain([root.degree()]).fold(bound, i64::saturating_mul);
    }
    match bound <= MAX_FIELD {
        true => expr.over_tower(),
        false => Err(Undecided(format!(
            "the roots in its RootSum may need a field of degree above {MAX_FIELD}"
        ))),
    }
}
