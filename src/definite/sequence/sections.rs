//! A sequence that was closed on each class of residues, as one sequence.

use super::Open;
use super::work::OnSection;
use crate::input::{Outcome, beyond};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::reach::MAX_SOLVED_ORDER;
use sumflow_ore::recurrence::Recurrence;
use sumflow_sums::{Expr, Interlacing, Section};
use sumflow_systems::solution::Implicit;

/// One order on one section.
pub(super) enum Piece {
    Closed(Expr),
    /// With the factor that has no hypergeometric solution.
    Outside(Box<Implicit>, Recurrence),
}

/// The closed forms by order; the recurrences, which lack their values; and from where all hold.
type Joined = (BTreeMap<i64, Expr>, Vec<(Section, Open)>, i64);

pub(super) fn join(sections: &[OnSection]) -> Outcome<Joined> {
    let all = || Section::all(sections.len() as i64).zip(sections);
    let low = all().map(|(section, own)| section.past(own.low)).max().unwrap_or(0);
    let (mut closed, mut open, mut from) = (BTreeMap::new(), Vec::new(), low);
    let is_fixed = |order: &i64| sections.iter().flat_map(|own| own.precision).all(|p| *order < p);
    let orders = sections.iter().flat_map(|own| own.orders.keys().copied()).filter(is_fixed);
    for order in BTreeSet::from_iter(orders) {
        let pieces = sections.iter().map(|own| match own.orders.get(&order) {
            Some(Piece::Closed(expr)) => Some(expr.clone()),
            Some(Piece::Outside(..)) => None,
            None => Some(Expr::default()),
        });
        let merged =
            pieces.collect::<Option<_>>().map(|pieces| Interlacing { pieces, from: low }.merged());
        if let Some(mut merged) = merged.filter(|merged| merged.modulus() == 1) {
            from = from.max(merged.from);
            closed.insert(order, merged.pieces.remove(0));
            continue;
        }
        for (section, own) in all() {
            let (implicit, factor) = match own.orders.get(&order) {
                None => continue,
                Some(Piece::Outside(implicit, factor)) if section.modulus == 1 => {
                    ((**implicit).clone(), Some(factor.clone()))
                }
                Some(Piece::Outside(implicit, _)) => {
                    (spread(section, &implicit.left, &implicit.right, implicit.from)?, None)
                }
                Some(Piece::Closed(expr)) => {
                    (spread(section, &Recurrence::new(vec![Poly::one()]), expr, own.low)?, None)
                }
            };
            open.push((section, Open { order, implicit, factor }));
        }
    }
    Ok((closed, open, from))
}

/// A recurrence in n for the sequence that is 0 off the section, and on it has `left` y = `right`
/// from `from` on. It is homogeneous, since the right side would be an interlacing.
fn spread(section: Section, left: &Recurrence, right: &Expr, from: i64) -> Outcome<Implicit> {
    let mut span = Span::default();
    let relation =
        (0..=MAX_SOLVED_ORDER).find_map(|shift| span.insert(shift, right.shift(shift).0));
    let Some(relation) = relation.map(|relation| relation.primitive()) else {
        return beyond("it depends on the residue of the index, and its pieces are too large");
    };
    let (top, mut product) =
        (relation.keys().next_back().copied().unwrap_or(0), Combination::default());
    for (shift, outer) in relation.iter() {
        for (back, inner) in (0..).zip(left.coefficients()) {
            let coefficient = outer * inner.shift(*shift).to_fraction(Var::N);
            product.add_term(
                (top - shift + back) * section.modulus,
                section.extend(&coefficient.shift(Var::N, -top)),
            );
        }
    }
    let (order, product): (_, Combination<i64>) =
        (product.keys().next_back().copied().unwrap_or(0), product);
    let polynomial = |back| product.coefficient(&back).to_poly(Var::N).unwrap_or_else(Poly::zero);
    let left = Recurrence::new((0..=order).map(polynomial).collect());
    let from = section.index(from.max(right.regular_from()) + top);
    let from = left.regular_from().into_iter().fold(from, i64::max);
    Ok(Implicit { left, right: Expr::from(Fraction::zero()), from, values: BTreeMap::new() })
}
