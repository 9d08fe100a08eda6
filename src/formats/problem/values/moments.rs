//! `moments_file`: exact values of one sequence.

use super::columns::{Columns, columns};
use super::initial::Values;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, Kind, Node, Source};
use crate::value::Expander;
use rayon::prelude::*;
use sumflow_constants::Series;

/// The values in a file.
#[derive(Default)]
pub(crate) struct Moments {
    pub values: Vec<Expression>,
    /// The first index and the step, if the file has indices.
    indices: Option<(i64, i64)>,
}

impl Moments {
    pub fn read(source: &Source, occurrences: &mut Occurrences) -> Result<Moments, Diagnostic> {
        let Columns { values, indices } = columns(source).map_err(|fault| source.explain(fault))?;
        let values = Vec::from_iter(values.into_iter().map(|span| Expression::new(source, span)));
        values.iter().try_for_each(|moment| occurrences.whole_value(moment))?;
        Ok(Moments { values, indices })
    }

    /// The first index, if the file gives it, and the step. The problem's keys must agree with them.
    pub fn placed(&self, document: &Item) -> Result<(Option<i64>, i64), Diagnostic> {
        let key = |name, own: Option<i64>| match (document.get(name), own) {
            (Some(item), Some(own)) if item.integer()? != own => Err(item
                .error(format!("by the indices in the file of moments, this is {own}"))
                .help("leave the key out")),
            (Some(item), _) if name == "moments_step" && item.integer()? < 1 => {
                Err(item.error("the step must be at least 1"))
            }
            (item, _) => Ok(item.map(Item::integer).transpose()?.or(own)),
        };
        let (start, step) = self.indices.unzip();
        key("start", start)?;
        Ok((start, key("moments_step", step)?.unwrap_or(1)))
    }
}

/// The values. Plain ones are converted on all cores: each takes a gcd of thousands of digits.
pub(crate) fn convert(
    moments: &[Expression],
    scopes: &Scopes,
    values: &Values,
) -> Result<Vec<Series>, Diagnostic> {
    let (scope, moving) = (&scopes.values, &scopes.moving);
    let is_constant = |name: &str| {
        name != "I" && name != "n" && !moving.contains(name) && scope.get(name).is_none()
    };
    // Other threads have short stacks, and do not know this one's algebraic numbers.
    let early = |moment: &Expression| {
        let convert = |node: &Node| {
            is_plain(node, &is_constant, 5)
                .then(|| Expander::new(scope, 1).series(node))
                .transpose()
        };
        moment.is_flat().then(|| moment.with(convert).ok())??
    };
    let converted: Vec<_> =
        if moments.is_empty() { Vec::new() } else { moments.par_iter().map(early).collect() };
    moments
        .iter()
        .zip(converted)
        .map(|(moment, done)| done.map_or_else(|| values.series(moment), Ok))
        .collect()
}

/// Whether this is a polynomial in constants over the rationals.
fn is_plain(node: &Node, is_constant: &impl Fn(&str) -> bool, depth: usize) -> bool {
    match &node.kind {
        Kind::Integer(_) => true,
        Kind::Symbol(name) => is_constant(name),
        Kind::Power(pair) if pair[1].integer().is_none() => false,
        Kind::Plus(_) | Kind::Times(_) | Kind::Negative(_) | Kind::Inverse(_) | Kind::Power(_) => {
            depth > 0 && node.children().all(|child| is_plain(child, is_constant, depth - 1))
        }
        _ => false,
    }
}

/// Whether these bytes are a problem file with the key `moments_file`.
pub fn names_moments(bytes: Vec<u8>) -> bool {
    let document = Source::decode_verbatim("", bytes).and_then(|source| Item::parse(&source));
    document.is_ok_and(|document| document.get("moments_file").is_some())
}
