//! `Sum` and `Product` between any bounds a n + b.

use super::simplifier::{DEPTH, Form, OFFSET, Simplifier, argument, check_offsets, linear};
use crate::{Formula, Place};
use sumflow_algebra::{Fraction, Var};
use sumflow_diagnostic::Fault;
use sumflow_sums::Expr;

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
        let body = self.read(&fold.body)?;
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
        if body.expr.0.keys().any(|term| term.word.depth() >= 2 * DEPTH) {
            return Err(place.beyond("so deep a sum"));
        }
        for (_, rational) in body.expr.0.iter() {
            if rational.degree(Var::N).is_some_and(|degree| degree > OFFSET) {
                return Err(place.beyond(&format!("a summand of degree above {OFFSET}")));
            }
            check_offsets(&rational.denominator(), place)?;
        }
        let settled = body.from.max(body.expr.regular_from());
        let antidifference = self.summer.antidifference(body.expr);
        let settled = settled.max(antidifference.regular_from());
        let mut sum = Expr::default();
        for ((a, b), sign) in moving {
            let shifted = antidifference.shift(b);
            from = from.max(reaches((a, b), settled)).max(reaches((a, 0), shifted.regular_from()));
            let (part, valid) = self.dilator.dilate(&shifted, a);
            from = from.max(valid);
            sum.add_scaled(&part, &sign.into());
        }
        let [wanted, found] = self.both(formula, &sum, from, place)?;
        Ok(Form { expr: sum + Expr::from(&wanted) - Expr::from(&found), from })
    }
}
