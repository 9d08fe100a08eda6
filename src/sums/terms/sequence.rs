//! A sequence on all integers: a closed form, and the values before it holds.

use crate::{Constant, Evaluator, Expr};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// `closed` at n >= `from`, where it has no pole; below that, `values`, or 0 where there is none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sequence {
    /// The closed form.
    pub closed: Expr,
    /// The index from which it holds.
    pub from: i64,
    /// The values that are not 0, below `from`.
    pub values: BTreeMap<i64, Constant>,
}

impl Sequence {
    /// Joins a closed form that holds from `from` on to the values below, and lowers `from` as
    /// far as the two agree, but not below `floor`.
    pub fn new(
        closed: Expr,
        from: i64,
        values: BTreeMap<i64, Constant>,
        floor: i64,
        evaluator: &mut Evaluator,
    ) -> Sequence {
        let (from, values) = first_values(from, values, floor, |n| evaluator.value(&closed, n));
        Sequence { closed, from, values }
    }

    /// Whether every value is 0.
    pub fn is_zero(&self) -> bool {
        self.closed.is_zero() && self.values.is_empty()
    }

    /// The value at any index.
    pub fn value(&self, n: i64, evaluator: &mut Evaluator) -> Constant {
        match n < self.from {
            true => self.values.get(&n).cloned().unwrap_or_default(),
            false => {
                evaluator.value(&self.closed, n).expect("a closed form is regular where it holds")
            }
        }
    }
}

/// The index and the values of [`Sequence::new`], for a closed form with these values.
pub fn first_values(
    mut from: i64,
    mut values: BTreeMap<i64, Constant>,
    floor: i64,
    mut closed: impl FnMut(i64) -> Option<Constant>,
) -> (i64, BTreeMap<i64, Constant>) {
    let zero = Constant::default();
    while from > floor && closed(from - 1).as_ref() == values.get(&(from - 1)).or(Some(&zero)) {
        from -= 1;
    }
    values.retain(|&n, value| n < from && !value.is_zero());
    (from, values)
}
