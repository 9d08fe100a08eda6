//! A problem's polylogarithms stay as they are spelt, unless that would hide a relation.

use super::constant;
use crate::convert::Scope;
use crate::syntax::{Diagnostic, Source, parse};
use std::collections::BTreeSet;
use sumflow_algebra::Fraction;
use sumflow_constants::relations::{named, polylogarithm_weight};
use sumflow_constants::spellings::{Values, dependent, replaced};
use sumflow_sums::{Constant, Expr, Monomial, Term};
use sumflow_systems::problem::Problem;

/// Reduces those polylogarithms of a problem that are related to its other constants.
pub(crate) fn relate_spellings(problem: &mut Problem) -> Result<(), Diagnostic> {
    let in_field = problem.symbols.parameters.iter().map(String::as_str);
    let names = BTreeSet::from_iter(problem.constants().chain(in_field));
    let spelt: Values = names.iter().filter_map(|&it| Some((it.into(), value(it)?))).collect();
    let plain = names.into_iter().filter(|name| !spelt.contains_key(*name)).map(String::from);
    let plain = plain.collect();
    // A name in the basis can always have the problem's spelling.
    let own = spelt.keys().filter_map(|name| {
        let weight: i64 = name.strip_prefix("PolyLog[")?.strip_suffix(",1/2]")?.parse().ok()?;
        let short = format!("li{weight}half");
        (weight > 3 && !problem.symbols.parameters.contains(&short)).then(|| (short, named(name)))
    });
    let own = own.collect();
    let reduced = dependent(spelt, &plain);
    if !reduced.is_empty() {
        replace(problem, &reduced)?;
        replace(problem, &own)?;
    }
    Ok(())
}

/// The value in the basis of a name that is not in it.
fn value(name: &str) -> Option<Constant> {
    let is_call = ["PolyLog[", "H[", "HPL["].iter().any(|head| name.starts_with(head));
    (is_call || polylogarithm_weight(name).is_some()).then_some(())?;
    let value = constant(&parse(&Source::new("constant", name)).ok()?, &Scope::default()).ok()?;
    (value != named(name)).then_some(value)
}

fn replace(problem: &mut Problem, values: &Values) -> Result<(), Diagnostic> {
    let image = |monomial: &Monomial, c: &Fraction| {
        replaced(monomial, values).map(|value| value.scaled(c)).ok_or_else(|| {
            let reason = "a value divides by a polylogarithm that is a sum of the other constants";
            Diagnostic::new(reason).unsupported()
        })
    };
    for known in &mut problem.known {
        let mut terms = Vec::new();
        for (term, c) in known.coefficient.value.0.iter() {
            let image = image(&term.constants, c)?.into_iter();
            terms.extend(image.map(|(constants, c)| (Term { constants, ..term.clone() }, c)));
        }
        known.coefficient.value = Expr(terms.into_iter().collect());
    }
    let known = problem.known.iter_mut().flat_map(|known| known.values.values_mut());
    for given in known.chain(problem.initial.values_mut()) {
        let terms = given.value.iter().map(|(monomial, c)| image(monomial, c));
        given.value = terms.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    }
    Ok(())
}
