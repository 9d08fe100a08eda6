//! A problem without a regulator, whose unknowns are the orders of another's.
//!
//! An expansion at x = 0 that mixes all branches fixes their sum to more orders than it fixes each.

use crate::problem::{Problem, Unknown};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use sumflow_constants::{Series, series};
use sumflow_ore::form::{self, Form, Function};

/// Takes homogeneous equations on one branch, and the values by unknown and power of x. The
/// unknowns of each order follow those of the order before. All are 0 below the first order.
pub fn by_order(
    problem: &Problem,
    values: &BTreeMap<(usize, i64), Series>,
    orders: RangeInclusive<i64>,
) -> Problem {
    let (size, lowest) = (problem.unknowns.len(), *orders.start());
    let position = |unknown: usize, order: i64| (order - lowest) as usize * size + unknown;
    let start = values.keys().map(|key| key.1).min().unwrap_or(0);
    let mut large = Problem { symbols: problem.symbols.clone(), start, ..Problem::default() };
    for order in orders {
        large.unknowns.extend(problem.unknowns.iter().map(|unknown| Unknown {
            name: format!("({}^{order} of {})", problem.symbols.regulator, unknown.name),
            order: unknown.order.filter(|&wanted| order <= wanted).map(|_| 0),
            ..Unknown::default()
        }));
        for equation in problem.equations.iter().map(Form::primitive) {
            let terms = equation.iter().flat_map(|(&(function, derivative), c)| {
                form::orders(c, order - lowest).into_iter().map(move |(own, c)| {
                    ((Function::Unknown(position(function.position(), order - own)), derivative), c)
                })
            });
            large.equations.push(terms.collect());
        }
        for (&(unknown, n), given) in values {
            if given.precision.is_none_or(|precision| order < precision) {
                let value = series::exact(given.value.map(|c| form::order(c, order)));
                large.initial.insert((position(unknown, order), n), value);
                for earlier in start..n {
                    large.initial.entry((position(unknown, order), earlier)).or_default();
                }
            }
        }
    }
    large
}
