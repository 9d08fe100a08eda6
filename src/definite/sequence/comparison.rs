//! Compares a result with the values of its tree. That is a safeguard, and no part of the proof.

use super::work::Work;
use super::{Definite, Expanded, Open};
use crate::input::{Outcome, beyond};
use crate::numeric::{self, Named, Verdict};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::decimal::enclosure;
use sumflow_constants::series::{self, exact, scaled};
use sumflow_sums::{Constant, Evaluator};
use sumflow_systems::solution::Implicit;

/// At how many indices a proved closed form or recurrence is compared.
pub const CHECKS: i64 = 3;
/// To which constants with different names are compared.
const BITS: i64 = 200;

impl Work<'_> {
    pub(super) fn compare(&mut self, expanded: &Expanded, count: i64, named: Named) -> Outcome<()> {
        let (known, mut evaluator) = (&expanded.known, Evaluator::default());
        let first = self.definite.first.unwrap_or(known.from);
        if known.from < first.max(0).max(known.coefficient.value.regular_from())
            || known.values.keys().any(|n| !(first..known.from).contains(n))
        {
            return beyond("its closed form does not start where it must");
        }
        let end =
            expanded.open.iter().map(|open| open.implicit.from).fold(known.from, i64::max) + count;
        let mut tables = vec![BTreeMap::new(); expanded.open.len()];
        for n in first..end {
            let mut terms = vec![
                expanded.closed_value(n, &mut evaluator),
                Some(scaled(&self.value(n)?, &(-1).into())),
            ];
            for (Open { order, implicit, .. }, table) in expanded.open.iter().zip(&mut tables) {
                let value = next(implicit, table, n, &mut evaluator);
                table.extend(value.clone().map(|value| (n, value)));
                terms.push(
                    value.map(|value| exact(value.scaled(&Fraction::var(Var::EP).pow(*order)))),
                );
            }
            let difference = terms.into_iter().collect::<Option<Vec<_>>>().map(series::sum);
            if !difference.is_some_and(|it| self.is_negligible(&it.value, named)) {
                return self.differs(n, "its value");
            }
        }
        // The values of what is infinite came from sums in normal form too, so they need a witness.
        let Definite { tree, parameters, .. } = self.definite;
        if !tree.is_finite()
            && numeric::compare(tree, (end - 1, &self.value(end - 1)?), parameters, named)
                == Verdict::Differs
        {
            return self.differs(end - 1, "its numerical value");
        }
        Ok(())
    }

    /// The two methods for an integral may give one constant different names.
    fn is_negligible(&self, difference: &Constant, named: Named) -> bool {
        let at = |ep| difference.map(|c| c.substitute(Var::EP, &ep).unwrap_or_else(|| c.clone()));
        difference.is_zero()
            || !self.definite.tree.is_finite()
                && enclosure(&at(Fraction::ratio(5, 7)), BITS, &named)
                    .is_some_and(|it| it.is_finite() && it.may_be_zero())
    }

    pub(super) fn differs<T>(&self, n: i64, witness: &str) -> Outcome<T> {
        let index = &self.definite.index;
        beyond(&format!("what was found for it differs from {witness} at {index} = {n}"))
    }
}

/// The value at n, from those before it; `None` at a pole.
fn next(
    implicit: &Implicit,
    table: &BTreeMap<i64, Constant>,
    n: i64,
    evaluator: &mut Evaluator,
) -> Option<Constant> {
    if n < implicit.from {
        return Some(implicit.values.get(&n).cloned().unwrap_or_default());
    }
    let mut value = evaluator.value(&implicit.right, n)?;
    for (back, coefficient) in (0..).zip(implicit.left.coefficients()).skip(1) {
        value.add_scaled(table.get(&(n - back))?, &-coefficient.evaluate(&n.into()));
    }
    Some(value.scaled(&implicit.left.leading().evaluate(&n.into()).inverse()?))
}
