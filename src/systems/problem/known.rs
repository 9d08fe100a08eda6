//! Known functions, put together from series in the regulator and sequences in n.

use super::Known;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::{Series, Truncated, series, valuation, with_normal_constants};
use sumflow_diagnostic::{Diagnostic, Fault, Span, limits};
use sumflow_ore::reach::MAX_FIRST_VALUES;
use sumflow_sums::shift_class::representative;
use sumflow_sums::{Evaluator, Expr, Sequence};

/// Shifting a closed form takes time that grows quickly with the distance.
const LIFT: i64 = 500;

/// The sum of series times sequences, from `first` on.
pub fn combine(parts: &[(Series, Sequence)], first: i64, place: Span) -> Result<Known, Fault> {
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
        return Err(place.fault(format!(
            "this is regular only beyond the limit of {} on indices",
            limits::INDEX
        )));
    }
    let mut evaluator = Evaluator::default();
    let mut values = BTreeMap::new();
    for n in first..from {
        let terms = parts.iter().map(|(series, sequence)| {
            series::times(series, &series::exact(sequence.value(n, &mut evaluator)), place)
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

/// The lowest power of the regulator in a known function's coefficients, unless they are all 0.
pub(crate) fn lowest_order(sequence: &Sequence) -> Option<i64> {
    let values = sequence.values.values().filter_map(|value| valuation(value, None));
    values.chain(valuation(&sequence.closed.0, None)).min()
}

/// Moves the coefficients up until none lies below `start`, and says by how much.
pub fn lift(known: Known, start: i64) -> Result<(Known, i64), Diagnostic> {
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

/// Refuses a pole far from its class's home: summing 1/(n + s) writes out s terms.
pub(crate) fn check_poles(known: &Known) -> Result<(), Undecided> {
    let denominators: BTreeSet<_> =
        known.coefficient.value.0.iter().map(|(_, c)| c.denominator()).collect();
    let factors = denominators.iter().flat_map(|denominator| denominator.split(Var::N).0.factor());
    match factors.map(|(factor, _)| representative(&factor).1.abs()).max() {
        Some(shift) if shift > MAX_FIRST_VALUES => Err(Undecided(format!(
            "a denominator in {} is shifted by {shift}, more than {MAX_FIRST_VALUES}",
            known.name
        ))),
        _ => Ok(()),
    }
}
