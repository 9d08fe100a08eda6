//! `[known]`: functions whose series coefficients are given.

use super::census::Census;
use super::document::Item;
use super::expression::Expression;
use super::values::{Values, indexed};
use crate::closed::Reader;
use crate::syntax::{Diagnostic, Fault, Kind, Node, limits};
use crate::value::with_normal_constants;
use crate::value::{Series, series, valuation};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_problem::{Known, Truncated};
use sumflow_sums::{Evaluator, Expr, Sequence};

/// Products of a series and a closed form that one coefficient may multiply out to.
const PIECES: usize = 10_000;

/// Shifting a closed form takes time that grows quickly with the distance.
const LIFT: i64 = 500;

/// `{ coefficient = ..., from = ..., values = ... }`.
pub(super) struct Explicit {
    coefficient: Expression,
    from: Option<i64>,
    values: Vec<(Item, i64, Expression)>,
}

impl Explicit {
    /// Reads the table, or a bare coefficient.
    pub fn read(item: &Item, census: &mut Census) -> Result<Self, Diagnostic> {
        let coefficient = match item.get("coefficient") {
            None if item.is_table() => {
                return Err(
                    item.key_error(format!("`{}` needs a `coefficient` or a `result`", item.key))
                );
            }
            coefficient => Expression::of(coefficient.unwrap_or(item))?,
        };
        census.whole_value(&coefficient)?;
        let values = item
            .get("values")
            .map(|values| indexed(values, census))
            .transpose()?
            .unwrap_or_default();
        Ok(Self { coefficient, from: item.get("from").map(Item::integer).transpose()?, values })
    }

    /// The function on a branch that begins at `start`.
    pub fn known(&self, start: i64, values: &Values) -> Result<Known, Diagnostic> {
        let from = self.from.unwrap_or(start);
        let mut known = coefficients(&self.coefficient, from, values)?;
        for (item, n, value) in &self.values {
            if *n >= from {
                return Err(item
                    .key_error(format!("`coefficient` holds from n = {from} on"))
                    .help("give `from` above the last value"));
            }
            known.values.insert(*n, values.series(value)?);
        }
        Ok(known)
    }
}

/// The function whose coefficients from `first` on are this expression in `n`.
pub(super) fn coefficients(
    expression: &Expression,
    first: i64,
    values: &Values,
) -> Result<Known, Diagnostic> {
    expression.with(|node| {
        values.check_variable(node)?;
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
        let known = combine(&parts, first, node)?;
        let in_values = known.values.values().flat_map(|given| given.value.keys());
        values.check_logarithms(
            known.coefficient.value.0.keys().map(|term| &term.constants).chain(in_values),
            node,
        )?;
        Ok(known)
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
                    .map(|(a, b)| Ok((series::times(&a.0, &b.0, node)?, [&a.1[..], &b.1].concat())))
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

/// The sum of series times sequences, from `first` on.
pub(super) fn combine(
    parts: &[(Series, Sequence)],
    first: i64,
    node: &Node,
) -> Result<Known, Fault> {
    let mut coefficient = Truncated::<Expr>::default();
    let mut from = first.max(0);
    for (series, sequence) in parts {
        coefficient
            .value
            .0
            .extend(with_normal_constants(sequence.closed.times_constant(&series.value)).0);
        let error = series.precision.zip(valuation(&sequence.closed.0, None)).map(|(a, b)| a + b);
        coefficient.precision = coefficient.precision.into_iter().chain(error).min();
        from = from.max(sequence.from).max(uniform_from(&sequence.closed));
    }
    if from > limits::INDEX {
        return Err(node.fault(format!(
            "this is regular only beyond the limit of {} on indices",
            limits::INDEX
        )));
    }
    let mut evaluator = Evaluator::default();
    let mut values = BTreeMap::new();
    for n in first..from {
        let terms = parts.iter().map(|(series, sequence)| {
            series::times(series, &series::exact(sequence.value(n, &mut evaluator)), node)
        });
        values.insert(n, series::sum(terms.collect::<Result<Vec<_>, _>>()?));
    }
    values.retain(|_, value| *value != Series::default());
    Ok(Known { name: String::new(), coefficient, from, values })
}

/// The index from which no pole in the regulator is worse than at general n, as 1/(n + ep) is at 0.
fn uniform_from(closed: &Expr) -> i64 {
    let leading = |denominator: Fraction| {
        let in_regulator = denominator.split(Var::EP).0;
        in_regulator.coefficient(in_regulator.valuation().unwrap_or(0)).split(Var::N).0
    };
    let denominators = closed
        .0
        .iter()
        .map(|(_, rational)| rational.denominator())
        .filter(|it| it.depends_on(Var::EP));
    denominators
        .flat_map(|denominator| leading(denominator).integer_roots())
        .max()
        .map_or(0, |root| root + 1)
}

/// Moves the coefficients up until none lies below `start`, and says by how much.
pub(super) fn lift(known: Known, start: i64) -> Result<(Known, i64), Diagnostic> {
    let by = (start
        - known.values.keys().next().map_or(known.from, |&lowest| lowest.min(known.from)))
    .max(0);
    if by > LIFT {
        return Err(Diagnostic::new(format!(
            "`{}` begins more than {LIFT} terms before `start`",
            known.name
        ))
        .unsupported());
    }
    let coefficient = Truncated { value: known.coefficient.value.shift(-by), ..known.coefficient };
    let values = known.values.into_iter().map(|(n, value)| (n + by, value)).collect();
    Ok((Known { name: known.name, coefficient, from: known.from + by, values }, by))
}
