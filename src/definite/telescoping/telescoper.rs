//! Indefinite sums of forms, and their values at the bounds.

use super::diagonals::Diagonals;
use super::recurrences::Decision;
use super::rewriting::Rewriter;
use crate::forms::{Algebra, Form, Key, Region, Regions, by_level, constant, lift};
use crate::input::{Ending, Outcome, beyond};
use crate::iterated::Ends;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::recurrence::Solver;
use sumflow_sums::{Constant, Expr, Product, Word};

/// The distance of an argument from its linear part. The answer has that many terms.
const OFFSET: i64 = 500;

/// Closes definite sums, and keeps those that it has met.
pub(crate) struct Telescoper {
    pub regions: Regions,
    pub algebra: Algebra,
    pub rewriter: Rewriter,
    pub(super) ends: Ends,
    pub(super) diagonals: Diagonals,
    pub(super) solvers: BTreeMap<Vec<Poly>, Solver>,
}

/// Expressions in the index of a sum, times forms in the outer ones.
pub(crate) struct Antidifference(Vec<(Key, Expr)>);

impl Telescoper {
    pub(crate) fn new(parameters: &[String]) -> Self {
        let (algebra, rewriter, diagonals, solvers) = Default::default();
        let (regions, ends) = (Regions::new(parameters.len()), Ends::new(parameters));
        Telescoper { regions, ends, algebra, rewriter, diagonals, solvers }
    }

    /// Sums over the region's innermost index. The result is regular from just below the region on.
    pub(crate) fn antidifference(
        &mut self,
        region: Region,
        summand: &Form,
    ) -> Outcome<Antidifference> {
        let Decision::Closed(summand) = self.decide_on_sections(region, summand)? else {
            return beyond("its summand holds a sum that has no closed form");
        };
        self.regions.regular_form(region, &summand)?;
        let mut parts = Vec::new();
        for (rest, expr) in by_level(&summand, self.regions[region].depth - 1) {
            let sum = self.rewriter.antidifference(expr)?;
            self.regions.start_at(region, sum.regular_from() + 1)?;
            parts.push((rest, sum));
        }
        Ok(Antidifference(parts))
    }

    /// G(upper) - G(below). Without an upper bound, the sum is infinite and has this ending.
    pub(crate) fn between(
        &mut self,
        region: Region,
        sum: &Antidifference,
        (below, upper): (i64, Option<&Fraction>),
        ending: Ending,
    ) -> Outcome<Form> {
        let mut total = Form::default();
        for (rest, expr) in &sum.0 {
            let mut part = match upper {
                Some(upper) => self.at(region, expr, upper)?,
                None => self.limit(region, expr, ending, None)?,
            };
            part.add_scaled(&self.at(region, expr, &below.into())?, &(-1).into());
            total.extend(self.algebra.multiply(&part, &Form::term(rest.clone(), Fraction::one()))?);
        }
        Ok(total)
    }

    /// An expression at a linear form with integer values, which must be past the poles that the
    /// expression has for all values of the outer indices.
    pub(crate) fn at(&mut self, region: Region, expr: &Expr, bound: &Fraction) -> Outcome<Form> {
        let (linear, offset) = self.regions.linear(bound)?;
        let Some(offset) = offset.to_i64().filter(|offset| offset.abs() <= OFFSET) else {
            return beyond("an argument or a bound is no integer, or too far from the index");
        };
        self.regions.require(region, bound, 0)?;
        if linear.is_zero() {
            for (term, coefficient) in expr.0.iter() {
                self.regions.regular_term(region, &term.word, &term.product, Some(bound))?;
                self.regions.avoid(
                    region,
                    &coefficient.denominator().at(Var::N, offset).unwrap_or_default(),
                )?;
            }
            return Ok(constant(
                self.rewriter.evaluator.value(expr, offset).expect("no pole is left"),
            ));
        }
        let own = self.regions.innermost(region, |var| linear.depends_on(var) || expr.nests(var));
        let var = self.regions.index(own);
        if linear == Fraction::var(var) && !expr.nests(var) {
            let mut terms = Expr::default();
            for (term, coefficient) in expr.shift(offset).0 {
                self.regions.regular_term(region, &term.word, &term.product, Some(&linear))?;
                terms.0.add_term(
                    term,
                    self.coefficient_at(region, &coefficient, &linear)?.swapped(var, Var::N),
                );
            }
            return Ok(lift(terms, self.regions[own].depth - 1, &Key::default()));
        }
        // The letters of the normal form may have a pole at the linear part itself, but not before.
        self.on_diagonal(region, &expr.shift(offset + 1), &(linear - Fraction::one()), None)
    }

    /// An expression at a bound, term by term. Words of the depth `symbolic` are left open.
    pub(super) fn on_diagonal(
        &mut self,
        region: Region,
        expr: &Expr,
        bound: &Fraction,
        symbolic: Option<usize>,
    ) -> Outcome<Form> {
        self.regions.require(region, bound, 0)?;
        let mut factors = BTreeMap::<(&Product, &Word), Constant>::new();
        for (term, coefficient) in expr.0.iter() {
            let value = self.coefficient_at(region, coefficient, bound)?;
            factors
                .entry((&term.product, &term.word))
                .or_default()
                .add_term(term.constants.clone(), value);
        }
        let mut sums = BTreeMap::<&Product, Form>::new();
        for ((product, word), factor) in factors {
            let is_symbolic = symbolic == Some(word.depth());
            let sum = self.diagonal(region, word, &Product::default(), Some(bound), is_symbolic)?;
            sums.entry(product)
                .or_default()
                .extend(self.algebra.multiply(&sum, &constant(factor))?);
        }
        let mut total = Form::default();
        for (product, sum) in sums {
            let product =
                self.diagonal(region, &Word::default(), product, Some(bound), symbolic == Some(0))?;
            total.extend(self.algebra.multiply(&sum, &product)?);
        }
        Ok(total)
    }

    /// The denominator is checked before anything cancels against it.
    fn coefficient_at(
        &mut self,
        region: Region,
        coefficient: &Fraction,
        bound: &Fraction,
    ) -> Outcome<Fraction> {
        let [up, down] = [coefficient.numerator(), coefficient.denominator()]
            .map(|part| part.substitute(Var::N, bound).unwrap_or_default());
        self.regions.avoid(region, &down)?;
        Ok(up / down)
    }
}
