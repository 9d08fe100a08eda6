//! Values at some points, at a precision that rises until they have their digits.

use super::disc::{largest, small};
use super::transport::{Solution, Start, Transport, number};
use super::{Arrival, Orders, enclosed};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation as Ball, Fraction, Undecided};
use sumflow_ore::form;
use sumflow_systems::points::{Key, Neighbourhood, Point, Vector, terms_at_zero};
use sumflow_systems::series::Obstacle;

/// What a path of twenty discs usually costs.
const GUARD_BITS: i64 = 84;
/// Beyond the digits' own, and eight times as many.
const SPARE_BITS: i64 = 20_000;

/// One order of one unknown.
#[derive(Clone)]
pub struct Entry {
    /// The position of the unknown.
    pub unknown: usize,
    /// The power of the regulator.
    pub order: i64,
    /// `None` at a singular point where it is proved to have no limit.
    pub value: Option<Ball>,
}

/// What is found at one point. An absent entry is exactly 0.
#[derive(Clone, Default)]
pub struct Values {
    /// By unknown, and then by order.
    pub entries: Vec<Entry>,
    /// Whether the point is singular, so that the values are limits.
    pub is_limit: bool,
    /// A bound on the terms that would diverge there, if any could not be told from 0.
    pub neglected: Option<Ball>,
    /// Whether the line from 0 is not real and meets a singular point.
    pub is_blocked: bool,
}

/// The values at all points.
pub struct Table {
    /// In the order of the points.
    pub points: Vec<Values>,
    /// By how many bits the worst value misses its digits. Only an inexact input makes it positive.
    pub shortfall: i64,
}

fn bits_of(digits: u32) -> i64 {
    i64::from(digits) * 10 / 3 + 4
}

impl Table {
    /// Sets the shortfall, after the values have changed.
    pub(super) fn measure(&mut self, digits: u32) {
        let errors = self.points.iter().flat_map(|it| it.errors(bits_of(digits)));
        self.shortfall = errors.map(|(_, error)| error.missed).fold(0, i64::max);
    }
}

/// A point as a ball. It is so narrow that it tells on which side of a line a singular point is.
pub(super) fn located(point: &Fraction, bits: i64) -> Result<Ball, Undecided> {
    let x = enclosed(point, bits + 1000, &|_, _| None)?.with_bits(bits);
    Ok(if x.parts().1.may_be_zero() { x.parts().0 } else { x })
}

impl Solution<'_> {
    /// The `wanted` unknowns, each up to an order, to so many digits. Those of an order that cannot be
    /// told from 0 count from the largest order of its unknown.
    pub fn table(
        &self,
        wanted: &[(usize, i64)],
        points: &[Point],
        digits: u32,
    ) -> Result<Table, Obstacle> {
        let needed = bits_of(digits);
        let singular = self.system.singular_points();
        let mut ordinary = Vec::new();
        let mut table = Table { points: vec![Values::default(); points.len()], shortfall: 0 };
        for (position, point) in points.iter().enumerate() {
            match point {
                Point::At(x)
                    if !x.is_zero() && singular.iter().all(|it| !it.evaluate(x).is_zero()) =>
                {
                    ordinary.push((position, x));
                }
                _ => {
                    let (found, shortfall) = self.limits(wanted, point, needed)?;
                    table.points[position] = found[0].clone();
                    table.shortfall = table.shortfall.max(shortfall);
                }
            }
        }
        if ordinary.is_empty() {
            return Ok(table);
        }
        let functions = wanted.iter().map(|&(i, order)| (self.system.unknowns[i].clone(), order));
        let transport = Transport::new(*self, &Vec::from_iter(functions))?;
        // A point may be as near to a singular one as its own digits allow.
        let length = ordinary.iter().map(|(_, x)| 64 * x.size() as i64).max().unwrap_or(0);
        let (found, shortfall) = refined(needed, length, |bits| {
            let balls =
                ordinary.iter().map(|(_, x)| located(x, bits)).collect::<Result<Vec<_>, _>>()?;
            let mut walk = transport.walk(&largest(balls.iter().cloned()).with_bits(bits))?;
            let at = |((_, point), x): (&(usize, &Fraction), &Ball)| {
                let entries = entries(wanted, walk.functions(point, x)?);
                Ok(Values { entries, is_blocked: walk.is_blocked(x), ..Values::default() })
            };
            ordinary.iter().zip(&balls).map(at).collect()
        })?;
        ordinary.iter().zip(found).for_each(|((position, _), own)| table.points[*position] = own);
        table.shortfall = table.shortfall.max(shortfall);
        Ok(table)
    }

    /// The constant terms at a singular point, where no term diverges.
    fn limits(
        &self,
        wanted: &[(usize, i64)],
        point: &Point,
        needed: i64,
    ) -> Result<(Vec<Values>, i64), Obstacle> {
        let (orders, x) = (BTreeMap::from_iter(wanted.iter().copied()), point.variable(1));
        let lowest = self.lowest(&self.system.unknowns)?;
        let span =
            wanted.iter().filter_map(|&(i, order)| Some(order - lowest[i]?)).fold(0, i64::max);
        let matters = |key: &Key| orders.contains_key(&key.0) && key.1 <= Fraction::zero();
        if let (Start::Series(boundary), true) = (self.start, *point == Point::At(Fraction::zero()))
            && let highest =
                span + (boundary.system.rows.len() / boundary.problem.unknowns.len()) as i64
            && let Some(mut terms) =
                terms_at_zero(boundary, &orders.keys().copied().collect(), 1, highest)
        {
            terms.retain(|key, _| matters(key));
            return Ok(refined(needed, 0, |bits| {
                let each = terms.iter().map(|(key, value)| {
                    let own = lowest[key.0].into_iter().flat_map(|it| it..=orders[&key.0]);
                    let ball =
                        |k| Ok((k, number(&value.map(|c| form::order(c, k)), bits, self.named)?));
                    Ok((key, own.map(ball).collect::<Result<_, _>>()?))
                });
                Ok(vec![Values::limits(each.collect::<Result<Vec<_>, _>>()?, &lowest)])
            })?);
        }
        let near = Neighbourhood::new(self.system, &x, &[], span)?;
        let terms: Vec<(&Key, &Vector)> =
            near.terms.iter().filter(|(key, _)| matters(key)).collect();
        let duals = near.duals()?;
        let arrival = Arrival::new(
            &duals,
            &x,
            terms.iter().map(|(key, term)| ((*term).clone(), orders[&key.0])),
        );
        Ok(refined(needed, 0, |bits| {
            let found = terms.iter().map(|it| it.0).zip(arrival.of(&[*self], bits)?.remove(0));
            Ok(vec![Values::limits(found.collect(), &lowest)])
        })?)
    }
}

fn entries(wanted: &[(usize, i64)], functions: Vec<Orders>) -> Vec<Entry> {
    let each = wanted.iter().zip(functions).flat_map(|(&(unknown, _), orders)| {
        let orders = orders.into_iter().filter(|(_, value)| !value.is_zero());
        orders.map(move |(order, value)| Entry { unknown, order, value: Some(value) })
    });
    each.collect()
}

/// Raises the precision for as long as that narrows a value that lacks its `needed` bits.
fn refined(
    needed: i64,
    least: i64,
    mut values: impl FnMut(i64) -> Result<Vec<Values>, Undecided>,
) -> Result<(Vec<Values>, i64), Undecided> {
    let (mut bits, mut before) = (least.max(needed + GUARD_BITS), BTreeMap::new());
    let most = 8 * bits + SPARE_BITS;
    while bits <= most {
        let found = values(bits)?;
        let errors = found.iter().enumerate().flat_map(|(point, own)| {
            own.errors(needed).into_iter().map(move |(entry, error)| ((point, entry), error))
        });
        let errors = BTreeMap::from_iter(errors);
        let mut short = errors.iter().filter(|(_, error)| error.missed > 0);
        let shortfall = short.clone().map(|(_, error)| error.missed).fold(0, i64::max);
        let is_stuck = |(key, now): (_, &Error)| {
            let gain = |earlier: &Error| earlier.exponent - now.exponent;
            now.missed < SPARE_BITS && before.get(key).is_some_and(|it| gain(it) < 3)
        };
        if short.all(is_stuck) {
            return Ok((found, shortfall));
        }
        // A value without any digit may have lost many more.
        let step = if shortfall < needed { shortfall + 48 } else { bits };
        (bits, before) = (bits + step, errors);
    }
    Err(Undecided(format!("the digits would take a precision of more than {most} bits")))
}

/// The radius of a ball.
struct Error {
    exponent: i64,
    /// By how many bits it is too large.
    missed: i64,
}

impl Values {
    /// From the terms that do not vanish at a point. Below `lowest`, an unknown has no order.
    fn limits(terms: Vec<(&Key, Orders)>, lowest: &[Option<i64>]) -> Values {
        let (mut limits, mut doubts) = (BTreeMap::new(), Vec::new());
        for ((unknown, power, logarithms), found) in terms {
            let is_constant = power.is_zero() && *logarithms == 0;
            for (order, value) in found
                .into_iter()
                .filter(|(order, _)| lowest[*unknown].is_some_and(|it| it <= *order))
            {
                match (is_constant, value.may_be_zero()) {
                    (true, _) => drop(limits.entry((*unknown, order)).or_insert(Some(value))),
                    (false, true) => doubts.push(((*unknown, order), value)),
                    (false, false) => drop(limits.insert((*unknown, order), None)),
                }
            }
        }
        doubts.retain(|(key, value)| !value.is_zero() && !matches!(limits.get(key), Some(None)));
        let neglected = (!doubts.is_empty()).then(|| largest(doubts.into_iter().map(|it| it.1)));
        limits.retain(|_, value| !value.as_ref().is_some_and(Ball::is_zero));
        let entries =
            limits.into_iter().map(|((unknown, order), value)| Entry { unknown, order, value });
        Values { entries: entries.collect(), is_limit: true, neglected, is_blocked: false }
    }

    /// By unknown and order. `None` stands for the neglected terms.
    fn errors(&self, needed: i64) -> Vec<(Option<(usize, i64)>, Error)> {
        let values = || self.entries.iter().filter_map(|it| Some((it, it.value.as_ref()?)));
        let mut sizes = BTreeMap::new();
        for (entry, value) in values().filter(|(_, value)| !value.may_be_zero()) {
            let size = sizes.entry(entry.unknown).or_insert(i64::MIN);
            *size = value.exponent().max(*size);
        }
        let whole = sizes.values().copied().max().unwrap_or(small(1).exponent());
        let error = |value: &Ball, size: i64| {
            let radius = value.minus(&value.midpoint(value.bits()));
            let exponent = radius.exponent().clamp(i64::MIN / 4, i64::MAX / 4);
            Error { exponent, missed: (exponent + needed - size).min(SPARE_BITS) }
        };
        let each = values().map(|(entry, value)| {
            let own = sizes.get(&entry.unknown).copied().unwrap_or(whole);
            let size = if value.may_be_zero() { own } else { value.exponent() };
            (Some((entry.unknown, entry.order)), error(value, size))
        });
        each.chain(self.neglected.iter().map(|it| (None, error(&small(0).widened(it), whole))))
            .collect()
    }
}
