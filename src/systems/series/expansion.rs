//! The coefficients after the head, by recursion, as Laurent series in the regulator.
//!
//! The series track their own precision. If the recursion has eaten too much of it, it runs
//! again with longer series.

use super::head::Entry;
use super::recursion::{Recursion, leading_part, look_ahead};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Laurent, Undecided, Var};
use sumflow_ore::form::{Form, Function};
use sumflow_sums::{Constant, Monomial};

/// A limit: longer series mostly mean that the poles in the regulator grow with n.
const MAX_LENGTH: i64 = 1000;

/// One series for each symbol in which the values are linear. An absent one is exactly 0.
type Columns<K> = BTreeMap<K, Laurent>;

/// The first coefficients of every function.
pub struct Series<K = Monomial> {
    start: i64,
    values: BTreeMap<Function, Vec<Columns<K>>>,
}

impl<K> Series<K> {
    /// The coefficients of a function, from the lowest index on.
    pub fn of(&self, function: Function) -> &[Columns<K>] {
        self.values.get(&function).map_or(&[], Vec::as_slice)
    }

    fn at(&self, (function, n): Entry) -> impl Iterator<Item = (&K, &Laurent)> {
        usize::try_from(n - self.start).ok().map(|i| &self.of(function)[i]).into_iter().flatten()
    }
}

impl Series {
    /// The coefficient of ep^order at an index. Both must lie within what was asked for.
    pub fn value(&self, function: Function, n: i64, order: i64) -> Constant {
        let coefficient =
            |series: &Laurent| series.coefficient(order).expect("the order was asked for");
        self.at((function, n))
            .map(|(constants, series)| (constants.clone(), coefficient(series)))
            .collect()
    }

    /// The lowest power of the regulator that is seen to occur at these indices.
    pub fn lowest_order(&self, function: Function, indices: std::ops::Range<i64>) -> Option<i64> {
        let series = indices.flat_map(|n| self.at((function, n))).map(|(_, series)| series);
        series.filter(|series| !series.looks_zero()).filter_map(Laurent::lowest).min()
    }
}

/// Runs the recursions below `ends`, until `shortfall` finds no order missing.
///
/// `given` has the head of each unknown, and every value of each known function.
pub(crate) fn expand<K: Ord + Clone>(
    recursions: &[Recursion],
    start: i64,
    mut ends: BTreeMap<Function, i64>,
    mut given: impl FnMut(Entry) -> Option<Combination<K>>,
    mut length: i64,
    shortfall: impl Fn(&Series<K>, i64) -> i64,
) -> Result<Series<K>, Undecided> {
    look_ahead(recursions, &mut ends);
    let exact =
        ends.iter().map(|(&f, &end)| (f, (start..end).map_while(|n| given((f, n))).collect()));
    let exact: Vec<(Function, Vec<Combination<K>>)> = exact.collect();
    while length <= MAX_LENGTH {
        let columns = |value: &Combination<K>| {
            value.iter().map(|(key, c)| (key.clone(), Laurent::expand(c, length))).collect()
        };
        let values = exact.iter().map(|(f, values)| (*f, values.iter().map(columns).collect()));
        let mut series = Series { start, values: values.collect() };
        for block in recursions {
            advance(block, ends[&block.unknowns[0]], length, &mut series);
        }
        match shortfall(&series, length) {
            ..=0 => return Ok(series),
            missing => length += missing.max(length / 4),
        }
    }
    Err(Undecided(format!("the series would need more than {MAX_LENGTH} orders in the regulator")))
}

/// A row's terms other than M, each with its coefficient as a polynomial in n.
fn trailing_terms(row: &Form, unknowns: &[Function], length: i64) -> Vec<(Entry, Vec<Laurent>)> {
    let trailing = row.iter().filter(|((f, shift), _)| *shift != 0 || !unknowns.contains(f));
    let by_power = |c: &Fraction| {
        let poly = c.to_poly(Var::N).expect("the coefficients are polynomials");
        poly.coefficients().iter().map(|c| Laurent::expand(c, length)).collect()
    };
    trailing.map(|(&key, coefficient)| (key, by_power(coefficient))).collect()
}

fn advance<K: Ord + Clone>(block: &Recursion, end: i64, length: i64, series: &mut Series<K>) {
    let rows: Vec<_> =
        block.rows.iter().map(|row| trailing_terms(row, &block.unknowns, length)).collect();
    for n in series.start + series.of(block.unknowns[0]).len() as i64..end {
        if n % 32 == 31 {
            sumflow_diagnostic::progress(|| format!("series of a block, at n = {n} of {end}"));
        }
        let index = Laurent::expand(&n.into(), 1);
        let side = |terms: &Vec<(Entry, Vec<Laurent>)>| {
            let terms = terms
                .iter()
                .map(|((function, shift), poly)| (series.at((*function, n + shift)), poly));
            let at_n = |poly: &[Laurent]| {
                poly.iter().rev().fold(Laurent::default(), |sum, c| sum * &index + c)
            };
            let occupied = terms.filter_map(|(values, poly)| {
                let mut values = values.peekable();
                values.peek().is_some().then(|| (values, at_n(poly)))
            });
            combine(occupied)
        };
        let sides: Vec<Columns<K>> = rows.iter().map(side).collect();
        let mut matrix = Span::default();
        if sides.iter().any(|side| !side.is_empty()) {
            for (i, row) in block.rows.iter().enumerate() {
                let at_n = |c: &Fraction| c.at(Var::N, n).expect("a polynomial has no pole");
                matrix.insert(i, leading_part(row, &block.unknowns).map(at_n));
            }
        }
        for &unknown in &block.unknowns {
            let inverse = matrix.reduce(Combination::term(unknown, (-1).into())).0.into_iter();
            let mut value = combine(
                inverse.map(|(i, factor)| (sides[i].iter(), Laurent::expand(&factor, length))),
            );
            value.retain(|_, series| series.lowest().is_some());
            for series in value.values_mut() {
                *series = series.truncate(series.lowest().unwrap_or(0) + length);
            }
            series.values.entry(unknown).or_default().push(value);
        }
    }
}

/// The sum of values, each times its factor.
fn combine<'a, K: Ord + Clone + 'a>(
    terms: impl Iterator<Item = (impl Iterator<Item = (&'a K, &'a Laurent)>, Laurent)>,
) -> Columns<K> {
    let (values, factors): (Vec<_>, Vec<_>) = terms.unzip();
    let mut pairs = BTreeMap::<_, Vec<_>>::new();
    for (columns, factor) in values.into_iter().zip(&factors) {
        columns.for_each(|(key, series)| pairs.entry(key).or_default().push((series, factor)));
    }
    pairs.into_iter().map(|(key, pairs)| (key.clone(), Laurent::sum_of_products(&pairs))).collect()
}
