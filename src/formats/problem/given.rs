//! The known functions and the explicit terms of a system, on one branch.

use super::equations::system::Given;
use super::values::branch::{Branch, Definition};
use super::values::initial::Values;
use super::values::inputs::{Input, Role};
use super::values::known::coefficients;
use crate::syntax::{Diagnostic, limits};
use std::collections::BTreeMap;
use sumflow_algebra::Fraction;
use sumflow_constants::series;
use sumflow_definite::Expanded;
use sumflow_sums::Constant;
use sumflow_systems::problem::{Known, Need};

/// What is given, as x^offset times a function on the branch; `None` if it has no part there.
/// Among the inputs, an explicit term is called `label`.
pub(super) fn on_branch(
    given: &Given,
    label: &str,
    branch: &Branch,
    exponent: &Fraction,
    values: &Values,
) -> Result<Option<(Expanded, i64)>, Diagnostic> {
    let closed = |known| Expanded { known, open: Vec::new() };
    let (name, mut found, offset) = match given {
        Given::Named(key) => {
            let name = format!("{key}{}", branch.name);
            let (found, offset) = match branch.known.get(key) {
                None => return Ok(None),
                Some(Definition::Explicit(explicit)) => {
                    (explicit.known(&name, branch.start, values)?, 0)
                }
                Some(Definition::Borrowed(borrowed)) => {
                    let (known, offset) = borrowed.known(exponent, values.scopes)?;
                    (closed(known), offset)
                }
            };
            (name, found, offset)
        }
        Given::Sequence { term, lowest_shift } => {
            let name = term.with(|node| Ok(node.to_string()))?;
            let from =
                |start: i64| coefficients(term, [&name, label], start - lowest_shift, values);
            let hinted = |error: Diagnostic| match branch.later_start().filter(|&n| from(n).is_ok())
            {
                Some(n) => {
                    error.help(format!("if the sequence begins at n = {n}, write start = {n}"))
                }
                None => error,
            };
            let found = from(branch.start).map_err(hinted)?;
            (name, found, 0)
        }
        Given::Series { exponent: own, place, number } => {
            let Some(offset) = offset(own, exponent) else { return Ok(None) };
            let name = place.with(|node| Ok(node.to_string()))?;
            let owner = Need { known: Some(name.clone()), ..Need::default() };
            let input = Input {
                name: label.into(),
                owner,
                expression: place.clone(),
                role: Role::Series(*number),
            };
            (name, values.either(input, |node| Err(node.fault("this is no closed form")))?, offset)
        }
        Given::Power { exponent: own, constants, .. } => {
            let Some(offset) = offset(own, exponent) else { return Ok(None) };
            let n = offset.max(branch.start);
            let value = series::exact(Constant::term(constants.clone(), Fraction::one()));
            let known = Known {
                from: (n + 1).max(0),
                values: BTreeMap::from([(n, value)]),
                ..Known::default()
            };
            ("an explicit term".to_owned(), closed(known), offset - n)
        }
    };
    found.known.name = name;
    Ok(Some((found, offset)))
}

/// The difference of two exponents on one branch.
pub(super) fn offset(exponent: &Fraction, branch: &Fraction) -> Option<i64> {
    (exponent - branch).to_i64().filter(|offset| offset.unsigned_abs() <= 2 * limits::INDEX as u64)
}
