//! Proves that iterated integrals are the generating function of a sequence.
//!
//! Differentiating an integral gives a first-order equation whose right side has a shorter word. Its
//! series coefficients in closed form are substituted into that equation. The coefficients of the
//! whole function, cleared of its denominators, must then be those of the sequence.

use super::sequences::Sequences;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Undecided};
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::recurrence::{Outcome, Recurrence, Solver};
use sumflow_sums::integrals::{Expansions, IntegralTerm};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Sequence, Term};

/// The sequence under test. Integrals are auxiliary functions.
const SEQUENCE: Function = Function::Unknown(0);

/// Keeps the series coefficients of the integrals that it has met.
pub struct Differentiator {
    functions: BTreeMap<IntegralTerm, Function>,
    sequences: Sequences<Function>,
    expansions: Expansions,
    evaluator: Evaluator,
}

impl Default for Differentiator {
    fn default() -> Self {
        let (functions, expansions, evaluator) = Default::default();
        Differentiator {
            functions,
            sequences: Sequences::new(BTreeMap::new()),
            expansions,
            evaluator,
        }
    }
}

impl Differentiator {
    /// Whether the function is the sum over all n of the sequence times x^n.
    pub fn generates(
        &mut self,
        function: &BTreeMap<IntegralTerm, Constant>,
        sequence: &Sequence,
    ) -> Result<bool, Undecided> {
        let factors = function.values().chain(sequence.values.values()).flat_map(Constant::keys);
        let constants = BTreeSet::from_iter(
            factors.chain(sequence.closed.0.keys().map(|term| &term.constants)),
        );
        let lowest = sequence.values.keys().copied().fold(sequence.from.min(0), i64::min);
        for constants in constants {
            let mut difference = Form::term((SEQUENCE, 0), (-1).into());
            for (term, factor) in
                function.iter().filter_map(|(term, all)| Some((term, all.get(constants)?)))
            {
                difference.add_term((self.coefficients(term)?, 0), factor.clone());
            }
            self.sequences.close(SEQUENCE, component(sequence, constants));
            let terms = form::series_coefficient(&difference.primitive());
            if !self.sequences.add_up_to(&terms, &Expr::default(), lowest)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sequence of a term's series coefficients.
    fn coefficients(&mut self, term: &IntegralTerm) -> Result<Function, Undecided> {
        if let Some(&function) = self.functions.get(term) {
            return Ok(function);
        }
        let mut equation = Form::default();
        let mut derivative = term.derivative();
        let slope = derivative.remove(term).unwrap_or_default();
        for (shorter, factor) in derivative {
            equation.add_term((self.coefficients(&shorter)?, 0), factor);
        }
        let own = Function::Auxiliary(self.functions.len());
        equation.extend([((own, 0), slope), ((own, 1), Fraction::from(-1))]);
        let row = form::series_coefficient(&equation.primitive());
        let row = form::shift(&row, -form::powers(&row, |f| f == own).map_or(0, |range| range.1));

        let left = Recurrence::from_form(&form::select(&row, |f| f == own));
        let (right, equal_from) = self.sequences.expression(&form::select(&row, |f| f != own));
        let right = self.sequences.workspace.expr(&right);
        let regular = left.regular_from().unwrap_or(0).max(0);
        let mut value =
            |n| Ok(Constant::term(Monomial::default(), self.expansions.coefficient(term, n)?));
        let unproved = || {
            Undecided(
                "the series of an iterated integral has no closed form to compare with".into(),
            )
        };
        let from = regular.max(equal_from.unwrap_or(0));
        let Outcome::Closed(closed, from) =
            Solver::new(left).solve(&-right, from, &mut value, &mut self.evaluator)?
        else {
            return Err(unproved());
        };
        let from = from.max(regular);
        let values = (0..from).map(|n| Ok((n, value(n)?))).collect::<Result<_, Undecided>>()?;
        self.sequences.close(own, Sequence::new(closed, from, values, 0, &mut self.evaluator));
        self.sequences
            .add_up_to(&row, &Expr::default(), regular)?
            .then_some(())
            .ok_or_else(unproved)?;
        self.functions.insert(term.clone(), own);
        Ok(own)
    }
}

/// The sequence that multiplies these constants.
fn component(sequence: &Sequence, constants: &Monomial) -> Sequence {
    let terms = sequence.closed.0.iter().filter(|(term, _)| term.constants == *constants);
    let terms =
        terms.map(|(term, c)| (Term { constants: Monomial::default(), ..term.clone() }, c.clone()));
    let values = sequence.values.iter().filter_map(|(&n, value)| {
        Some((n, Constant::term(Monomial::default(), value.get(constants)?.clone())))
    });
    Sequence { closed: Expr(terms.collect()), from: sequence.from, values: values.collect() }
}
