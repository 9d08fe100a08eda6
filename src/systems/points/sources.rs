//! Differential equations for the known functions, from the closed forms of their coefficients.
//!
//! A term h(n) S_w(n) obeys a recurrence of first order whose right side has a shorter word. In
//! the generating functions, a factor n is x D.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_ore::form::{self, Form, Function};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Sequence, Term};

/// The function x^exponent Log[x]^logarithm/logarithm! Sum[sequence(n) x^n] on one branch.
#[derive(Clone)]
pub(super) struct Source {
    pub sequence: Sequence,
    pub branch: usize,
    pub logarithm: i64,
}

/// Power series that one sequence is made of, as auxiliary functions, each with its equation.
#[derive(Default)]
pub(super) struct Parts {
    pub equations: Vec<(Sequence, Form)>,
    /// Their sum: the generating function.
    pub whole: Form,
    constants: BTreeMap<Monomial, Form>,
    terms: BTreeMap<Term, Form>,
    evaluator: Evaluator,
}

impl Parts {
    pub fn of(sequence: &Sequence) -> Result<Parts, Undecided> {
        if sequence.closed.has_traces() {
            return Err(Undecided("a known function is a sum over roots".into()));
        }
        let (mut parts, from) = (Parts::default(), sequence.from);
        for (&n, value) in &sequence.values {
            let power = parts.power(value, n);
            parts.whole.extend(power);
        }
        for (term, rational) in sequence.closed.0.iter() {
            let right = times(&rational.numerator(), &parts.term(term, from));
            let closed = Expr::term(term.clone(), rational.clone());
            let own = parts.add(Sequence { closed, from, ..Sequence::default() }, |own| {
                Form::from_iter(times(&-rational.denominator(), own).into_iter().chain(right))
            });
            parts.whole.extend(own);
        }
        Ok(parts)
    }

    fn add(&mut self, sequence: Sequence, equation: impl FnOnce(&Form) -> Form) -> Form {
        let own = form::term(Function::Auxiliary(self.equations.len()), 0);
        self.equations.push((sequence, equation(&own)));
        own
    }

    /// A value times x^n.
    fn power(&mut self, value: &Constant, n: i64) -> Form {
        let mut sum = Form::default();
        for (constants, factor) in value.iter() {
            if !self.constants.contains_key(constants) {
                let values = [(0, Constant::term(constants.clone(), Fraction::one()))].into();
                let own =
                    self.add(Sequence { from: 1, values, ..Sequence::default() }, form::derivative);
                self.constants.insert(constants.clone(), own);
            }
            sum.add_scaled(&self.constants[constants], &(factor * Fraction::var(Var::X).pow(n)));
        }
        sum
    }

    /// The series of a term u from `from` on: u(n) = ratio(n) u(n - 1) + letter(n) shorter(n).
    fn term(&mut self, term: &Term, from: i64) -> Form {
        if let Some(known) = self.terms.get(term) {
            return known.clone();
        }
        let peeled = term.peel().map(|(letter, shorter)| (letter.rational().clone(), shorter));
        let (letter, shorter) = peeled.clone().unwrap_or_default();
        let ratio = term.product.ratio();
        let cleared = Fraction::content([ratio, &letter]).denominator();
        let (ratio, letter) = (ratio * &cleared, letter * &cleared);

        let closed = Expr::term(term.clone(), Fraction::one());
        let mut first = closed.scaled(&cleared);
        first.0.add_term(shorter.clone(), -&letter);
        let first = self.evaluator.value(&first, from).expect("the coefficients are polynomials");
        let mut right = self.power(&first, from);
        if peeled.is_some() {
            right.extend(times(&letter, &self.term(&shorter, from)));
        }
        let own = self.add(Sequence { closed, from, ..Sequence::default() }, |own| {
            right.extend(times(&ratio, &own.scaled(&Fraction::var(Var::X))));
            right.extend(times(&-cleared, own));
            right
        });
        self.terms.entry(term.clone()).or_insert(own).clone()
    }
}

/// Multiplies the coefficient of x^n by a polynomial in n.
fn times(polynomial: &Fraction, series: &Form) -> Form {
    let polynomial = polynomial.to_poly(Var::N).expect("denominators are cleared");
    polynomial.coefficients().iter().rev().fold(Form::default(), |sum, coefficient| {
        let mut sum = form::derivative(&sum).scaled(&Fraction::var(Var::X));
        sum.add_scaled(series, coefficient);
        sum
    })
}

/// The equation of power series, for those series times x^exponent Log[x]^power/power!. `copy`
/// gives the function that has a power of the logarithm.
pub(super) fn with_logarithm(
    equation: &Form,
    exponent: &Fraction,
    power: i64,
    copy: impl Fn(Function, i64) -> Function,
) -> Form {
    let (over_x, mut result) = (Fraction::var(Var::X).pow(-1), Form::default());
    for (&(function, order), coefficient) in equation.iter() {
        let mut copies = Vec::from_iter((0..=power).map(|k| form::term(copy(function, k), 0)));
        for _ in 0..order {
            for k in (0..copies.len()).rev() {
                let mut next = form::derivative(&copies[k]);
                next.add_scaled(&copies[k], &(-exponent * &over_x));
                copies[..k].last().inspect(|lower| next.add_scaled(lower, &-&over_x));
                copies[k] = next;
            }
        }
        result.add_scaled(&copies[power as usize], coefficient);
    }
    result
}
