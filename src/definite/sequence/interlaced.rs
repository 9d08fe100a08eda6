//! A sequence that has closed forms only on classes of residues.

use super::comparison::CHECKS;
use super::sections::Piece;
use super::work::Work;
use crate::input::{Outcome, beyond};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_sums::{Evaluator, Expr, Interlacing, Section};

/// The coefficients of the powers of the regulator.
pub struct Interlaced {
    /// Those that are not 0.
    pub orders: BTreeMap<i64, Interlacing>,
    /// The first power that is not known; `None` if the series is exact.
    pub precision: Option<i64>,
    /// The index from which all of them hold.
    pub from: i64,
}

impl Work<'_> {
    /// The closed forms, which have been compared with the first values.
    pub(super) fn interlaced(&mut self) -> Outcome<Interlaced> {
        let sections = self.sections(true)?;
        let modulus = sections.len() as i64;
        let lows = Section::all(modulus).zip(&sections).map(|(section, own)| section.past(own.low));
        let floor = self.definite.first.unwrap_or(0).max(0);
        let low = lows.fold(floor, i64::max);
        let precision = sections.iter().filter_map(|own| own.precision).min();
        let mut found = Interlaced { orders: BTreeMap::new(), precision, from: low };
        let all = BTreeSet::from_iter(sections.iter().flat_map(|own| own.orders.keys().copied()));
        for order in all.into_iter().filter(|order| precision.is_none_or(|p| *order < p)) {
            let pieces = sections.iter().map(|own| match own.orders.get(&order) {
                Some(Piece::Outside(..)) => beyond("on a class of residues it has no closed form"),
                Some(Piece::Closed(expr)) => Ok(expr.clone()),
                None => Ok(Expr::default()),
            });
            let merged =
                Interlacing { pieces: pieces.collect::<Outcome<_>>()?, from: low }.merged();
            found.from = found.from.max(merged.from);
            found.orders.insert(order, merged);
        }
        let mut evaluator = Evaluator::default();
        let mut agrees = |n: i64| {
            found.orders.iter().all(|(order, own)| {
                let value = own.value(n, &mut evaluator);
                value.is_some() && value == self.coefficient(n, *order).ok()
            })
        };
        if let Some(n) = (found.from..found.from + CHECKS * modulus).find(|&n| !agrees(n)) {
            return self.differs(n, "its value");
        }
        // Further down, an index may have poles that the later ones lack.
        let lowest = (floor..found.from).rev().take_while(|&n| agrees(n)).last();
        for n in (lowest.unwrap_or(found.from)..found.from).rev() {
            let mut present = self.expansion(n)?.orders.keys();
            if !present.all(|order| found.orders.contains_key(order)) {
                break;
            }
            found.from = n;
        }
        Ok(found)
    }
}
