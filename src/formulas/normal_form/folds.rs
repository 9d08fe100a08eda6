//! `Sum` and `Product` between any bounds a n + b, and sums over roots.

use super::simplifier::{
    DEPTH, Form, OFFSET, Simplifier, argument, check_offsets, linear, refusal, within_limit,
};
use crate::{Convolution, Formula, Place};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_diagnostic::Fault;
use sumflow_sums::shift_class::representative;
use sumflow_sums::{Expr, Product, Term};

impl Simplifier {
    pub(super) fn fold(
        &mut self,
        formula: &Formula,
        number: usize,
        bounds: &[Formula; 2],
        place: Place,
    ) -> Result<Form, Fault> {
        let fold = self.direct.folds.fold(number);
        if fold.reach > 0 {
            let parts = self.direct.folds.separate(number, bounds, place);
            let what = "a summand or factor whose outer index does not split off";
            return self.read(&parts.ok_or_else(|| place.beyond(what))?);
        }
        let (lower, upper) = (self.read(&bounds[0])?, self.read(&bounds[1])?);
        let mut from = lower.from.max(upper.from);
        let (lower, upper) = (argument(&lower, place)?, argument(&upper, place)?);
        let below = (lower.0, lower.1 - 1);
        if below.0 < 0 || upper.0 < below.0 {
            return Err(place.beyond("a range that shrinks or falls as the index grows"));
        }
        if upper < below {
            return Ok(Form { from, ..Form::new(Fraction::from(i64::from(fold.is_product))) });
        }
        let body = match (self.read(&fold.body), self.splits_into.take()) {
            (Err(_), Some(modulus)) => {
                let form = self.by_classes(&fold, [lower, upper], modulus, place)?;
                return Ok(Form { from: form.from.max(from), ..form });
            }
            (body, _) => body?,
        };
        // The first n at which a n + b is at least `least`.
        let reaches = |(a, b): (i64, i64), least: i64| (least - b + a - 1).div_euclid(a);
        if upper.0 > below.0 {
            from = from.max(reaches((upper.0 - below.0, upper.1 - below.1), 0));
        }
        let moving = [(upper, 1), (below, -1)].into_iter().filter(|(bound, _)| bound.0 > 0);
        if fold.is_product {
            let factor = body.rational().filter(|factor| !factor.is_zero());
            let factor = factor.ok_or_else(|| place.beyond("a product of such factors"))?;
            let mut factors = Vec::new();
            for ((a, b), power) in moving {
                from = from.max(reaches((a, b), body.from));
                let at = |k| factor.substitute(Var::N, &linear(a, b - k)).unwrap_or_default();
                factors.extend((0..a).map(|k| (at(k), power)));
            }
            return self.hypergeometric(formula, &factors, from, place);
        }
        check_summand(&body.expr, place)?;
        let settled = body.from.max(body.expr.regular_from());
        let antidifference = self.summer.try_antidifference(body.expr).map_err(refusal(place))?;
        let settled = settled.max(antidifference.regular_from());
        let mut sum = Expr::default();
        for ((a, b), sign) in moving {
            let mut shifted = antidifference.shift(b);
            if a > 1 && shifted.has_traces() {
                shifted = shifted.over_tower().map_err(refusal(place))?;
            }
            from = from.max(reaches((a, b), settled)).max(reaches((a, 0), shifted.regular_from()));
            let (part, valid) = self.dilator.dilate(&shifted, a);
            from = from.max(valid);
            sum.add_scaled(&part, &sign.into());
        }
        let [wanted, found] = self.both(formula, &sum, from, place)?;
        Ok(Form { expr: sum + Expr::from(&wanted) - Expr::from(&found), from })
    }

    pub(super) fn convolution(
        &mut self,
        formula: &Formula,
        sum: &Convolution,
        place: Place,
    ) -> Result<Form, Fault> {
        let (root, weight) = (&sum.root, sum.root.power(sum.power));
        let Some(number) = sum.summand else {
            return Ok(Form::new(Term::default().weighted(root, &weight)));
        };
        let body = self
            .read(&self.direct.folds.fold(number).body)
            .inspect_err(|_| self.splits_into = None)?;
        check_summand(&body.expr, place)?;
        let expr = self
            .summer
            .convolve(root, &weight, &Poly::one(), &body.expr)
            .map_err(refusal(place))?;
        let from = body.from.max(body.expr.regular_from()).max(expr.regular_from());
        // A sum of letters is a term of the normal form as it stands.
        if from == 1
            && body.expr.0.iter().all(|(term, c)| term.product.is_geometric() && is_letter(c))
        {
            return Ok(Form { expr, from });
        }
        let mut wanted = Vec::new();
        for n in within_limit(from, place)?..from + root.degree() {
            wanted.push(self.direct.at(formula, n).map_err(|stop| stop.at(""))?);
        }
        let solutions = (root, &Poly::one(), &Product::default());
        Ok(Form { expr: self.evaluator.match_values(expr, solutions, from, &wanted), from })
    }
}

/// Whether all poles of a proper fraction are where letters have theirs, so that nothing telescopes.
fn is_letter(rational: &Fraction) -> bool {
    let factors = rational.split(Var::N).1.factor();
    rational.degree(Var::N) < Some(0) && factors.iter().all(|f| representative(&f.0).1 == 0)
}

fn check_summand(summand: &Expr, place: Place) -> Result<(), Fault> {
    if summand.0.keys().any(|term| term.word.depth() >= 2 * DEPTH) {
        return Err(place.beyond("so deep a sum"));
    }
    for (_, rational) in summand.0.iter() {
        if rational.degree(Var::N).is_some_and(|degree| degree > OFFSET) {
            return Err(place.beyond(&format!("a summand of degree above {OFFSET}")));
        }
        check_offsets(&rational.denominator(), place)?;
    }
    Ok(())
}
