//! `[known]`: functions whose series coefficients are given.

use super::initial::{Values, indexed};
use super::inputs::{Input, Role};
use crate::closed::Reader;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::syntax::{Diagnostic, Fault, Kind, Node};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{Series, series};
use sumflow_definite::Expanded;
use sumflow_systems::problem::Need;
use sumflow_systems::problem::known::combine;

/// Products of a series and a closed form that one coefficient may multiply out to.
const PIECES: usize = 10_000;

/// `{ coefficient = ..., from = ..., values = ... }`.
pub(crate) struct Explicit {
    coefficient: Expression,
    from: Option<i64>,
    values: Vec<(Item, i64, Expression)>,
}

impl Explicit {
    /// Reads the table, or a bare coefficient.
    pub fn read(item: &Item, occurrences: &mut Occurrences) -> Result<Self, Diagnostic> {
        let coefficient = match item.get("coefficient") {
            None if item.is_table() => {
                return Err(
                    item.key_error(format!("`{}` needs a `coefficient` or a `result`", item.key))
                );
            }
            coefficient => Expression::of(coefficient.unwrap_or(item))?,
        };
        occurrences.whole_value(&coefficient)?;
        let values = item
            .get("values")
            .map(|values| indexed(values, occurrences))
            .transpose()?
            .unwrap_or_default();
        Ok(Self { coefficient, from: item.get("from").map(Item::integer).transpose()?, values })
    }

    /// The function with this name, on a branch that begins at `start`.
    pub fn known(&self, name: &str, start: i64, values: &Values) -> Result<Expanded, Diagnostic> {
        let from = self.from.unwrap_or(start);
        let mut found = coefficients(&self.coefficient, [name; 2], from, values)?;
        for (item, n, value) in &self.values {
            if *n >= from {
                return Err(item
                    .key_error(format!("`coefficient` holds from n = {from} on"))
                    .help("give `from` above the last value"));
            }
            let owner = Need { known: Some(name.into()), ..Need::default() };
            found.known.values.insert(*n, values.value(value, owner, format!("{name}({n})"))?);
        }
        Ok(found)
    }
}

/// The function whose coefficients from `first` on are this expression in `n`. It has one name as
/// a known function, and one among the inputs.
pub(crate) fn coefficients(
    expression: &Expression,
    [known, name]: [&str; 2],
    first: i64,
    values: &Values,
) -> Result<Expanded, Diagnostic> {
    expression.with(|node| values.check_variable(node))?;
    let (owner, expression) =
        (Need { known: Some(known.into()), ..Need::default() }, expression.clone());
    let input = Input { name: name.into(), owner, expression, role: Role::Coefficient(first) };
    values.either(input, |node| {
        let mut reader = Reader::new(values.scope());
        let mut parts = Vec::new();
        for (series, mut factors) in pieces(node, values)? {
            factors.push(Node { kind: Kind::Integer("1"), span: node.span });
            let sequence = reader.sequence(
                &Node { kind: Kind::Times(factors), span: node.span },
                "n",
                first,
            )?;
            if sequence.closed.nests(Var::EP) {
                let fault =
                    node.fault("the regulator stands inside a sum or a product").unsupported();
                return Err(
                    fault.help("expand the coefficient in the regulator, and end it in O[...]")
                );
            }
            parts.push((series, sequence));
        }
        combine(&parts, first, node.span)
    })
}

/// Writes a coefficient as a sum of series that are free of `n`, times factors that are exact.
fn pieces<'a>(node: &Node<'a>, values: &Values) -> Result<Vec<(Series, Vec<Node<'a>>)>, Fault> {
    let is_series = |inner: &Node| match &inner.kind {
        Kind::Call(..) | Kind::Power(_) | Kind::Factorial(_) | Kind::Inverse(_)
            if !inner.mentions("n") =>
        {
            values.mentions_regulator(inner) && !values.scope().is_fraction(inner)
        }
        _ => matches!(inner.call(), Some(("SeriesData", _))),
    };
    if node.find(&is_series).is_none() {
        return Ok(vec![(series::rational(Fraction::one()), vec![node.clone()])]);
    }
    let scaled = |node, by: &Fraction| {
        Ok(pieces(node, values)?
            .into_iter()
            .map(|(series, factors)| (series::scaled(&series, by), factors))
            .collect::<Vec<_>>())
    };
    match (&node.kind, node.call()) {
        _ if !node.mentions("n") => Ok(vec![(values.expander.series(node)?, Vec::new())]),
        (Kind::Plus(terms), _) => Ok(terms
            .iter()
            .map(|term| pieces(term, values))
            .collect::<Result<Vec<_>, _>>()?
            .concat()),
        (Kind::Negative(inner), _) => scaled(inner, &Fraction::from(-1)),
        (Kind::Times(factors), _) => factors.iter().try_fold(
            vec![(series::rational(Fraction::one()), Vec::new())],
            |left, factor| {
                let right = pieces(factor, values)?;
                if left.len() * right.len() > PIECES {
                    return Err(node.fault(format!(
                        "multiplied out, this has more terms than the limit of {PIECES}"
                    )));
                }
                let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
                pairs
                    .map(|(a, b)| {
                        Ok((series::times(&a.0, &b.0, node.span)?, [&a.1[..], &b.1].concat()))
                    })
                    .collect()
            },
        ),
        (_, Some(("SeriesData", _))) => {
            let (terms, precision) = values.expander.series_data(node)?;
            let mut all = terms
                .map(|(coefficient, power)| scaled(coefficient, &power))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            all.push((series::tail(precision), Vec::new()));
            Ok(all)
        }
        _ => Err(node
            .fault("a series in the regulator can only be added or multiplied here")
            .unsupported()),
    }
}
