//! The errors that decimals in the input cause, without the overestimate of a long path.
//!
//! A ball grows at every step by more than its true error does. But the solution is linear in each
//! decimal. So it is found once with all of them at their centres, and once with each moved by its
//! error, and the differences add up to a sharp bound.

use super::{Named, Table};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Approximation as Ball;
use sumflow_constants::around::{centre_and_error, is_around};
use sumflow_sums::Monomial;
use sumflow_systems::series::Obstacle;

/// Each decimal costs one more walk.
const MOST_DECIMALS: usize = 500;

/// Narrows the values at ordinary points. `constants` are the input's, and `walk` gives the table
/// for any values of them.
pub(super) fn sharpen<'m>(
    table: &mut Table,
    constants: impl Iterator<Item = &'m Monomial>,
    named: Named,
    walk: impl Fn(Named) -> Result<Table, Obstacle>,
) -> Result<(), Obstacle> {
    let mut decimals = BTreeSet::new();
    for product in constants {
        match Vec::from_iter(product.factors().filter(|(name, _)| is_around(name)))[..] {
            [] => {}
            [(name, 1)] => decimals.extend([name]),
            _ => return Ok(()),
        }
    }
    if !(1..=MOST_DECIMALS).contains(&decimals.len()) {
        return Ok(());
    }
    let with = |moved: &str| {
        let value = |name: &str, bits| match centre_and_error(name, bits) {
            Some((centre, error)) => Some(if name == moved { centre.plus(&error) } else { centre }),
            None => named(name, bits),
        };
        walk(&value).map(by_entry)
    };
    let (central, zero) = (with("")?, Ball::integer(0, 32));
    let mut errors = BTreeMap::new();
    for name in decimals {
        let moved = with(name)?;
        for key in BTreeSet::from_iter(moved.keys().chain(central.keys())) {
            let [here, there] = [&central, &moved].map(|it| it.get(key).unwrap_or(&zero));
            let error = errors.entry(*key).or_insert(zero.clone());
            *error = error.plus(&here.minus(there).size());
        }
    }
    for (number, point) in table.points.iter_mut().filter(|it| !it.is_limit).enumerate() {
        for entry in &mut point.entries {
            let key = (number, entry.unknown, entry.order);
            entry.value =
                Some(central.get(&key).unwrap_or(&zero).widened(errors.get(&key).unwrap_or(&zero)));
        }
    }
    Ok(())
}

/// By point, unknown and order.
fn by_entry(table: Table) -> BTreeMap<(usize, usize, i64), Ball> {
    let points = table.points.into_iter().enumerate();
    let entries =
        points.flat_map(|(number, it)| it.entries.into_iter().map(move |entry| (number, entry)));
    entries.filter_map(|(number, it)| Some(((number, it.unknown, it.order), it.value?))).collect()
}
