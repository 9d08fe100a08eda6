//! Scalar recurrence operators with polynomial coefficients, and their left multiples.

use crate::form::{self, Form, Function};
use crate::reach::MAX_SOLVED_ORDER;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ptr;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::{Bulk, Expr, Product, Section, Workspace};

/// y -> a_0(n) y(n) + a_1(n) y(n-1) + ... + a_d(n) y(n-d), where a_0 and a_d are not 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recurrence(Vec<Poly>);

impl Recurrence {
    /// The operator with these a_i. The first must not be 0.
    pub fn new(mut coefficients: Vec<Poly>) -> Recurrence {
        assert!(coefficients.first().is_some_and(|a| !a.is_zero()), "a_0 is 0");
        while coefficients.last().is_some_and(Poly::is_zero) {
            coefficients.pop();
        }
        Recurrence(coefficients)
    }

    /// The operator in a form of one function, with polynomial coefficients and highest shift 0.
    pub fn from_form(form: &Form) -> Recurrence {
        let order = form::powers(form, |_| true).map_or(0, |range| -range.0);
        let mut coefficients = vec![Poly::zero(); order as usize + 1];
        for ((_, shift), coefficient) in form.iter() {
            coefficients[-shift as usize] =
                coefficient.to_poly(Var::N).expect("a polynomial coefficient");
        }
        Recurrence::new(coefficients)
    }

    /// Writes rational a_i as a rational function times an operator with coprime coefficients.
    pub(super) fn primitive(coefficients: &[Fraction]) -> (Fraction, Recurrence) {
        let content = Fraction::content(coefficients);
        let (up, down) = (content.numerator(), content.denominator());
        let cleared = |a: &Fraction| {
            a.numerator().divide_exactly(&up) * down.divide_exactly(&a.denominator())
        };
        let polys: Vec<_> = coefficients.iter().map(|a| cleared(a).split(Var::N).0).collect();
        if !polys[0].monic().is_algebraic() {
            return (content, Recurrence::new(polys));
        }
        // The content misses common factors over the tower.
        let common =
            polys.iter().fold(Poly::zero(), |gcd, a| gcd.gcd(a)).scale(&polys[0].leading());
        let reduced = polys.iter().map(|a| a.div_rem(&common).0).collect();
        (content * common.to_fraction(Var::N), Recurrence::new(reduced))
    }

    /// The operator applied to a function.
    pub fn to_form(&self, function: Function) -> Form {
        (0..).zip(&self.0).map(|(i, a)| ((function, -i), a.to_fraction(Var::N))).collect()
    }

    /// a_0 to a_d.
    pub fn coefficients(&self) -> &[Poly] {
        &self.0
    }

    /// d.
    pub fn order(&self) -> i64 {
        self.0.len() as i64 - 1
    }

    /// a_0.
    pub fn leading(&self) -> &Poly {
        &self.0[0]
    }

    /// a_d.
    pub fn trailing(&self) -> &Poly {
        &self.0[self.0.len() - 1]
    }

    /// The first index above every integer root of a_0; `None` if it has none.
    pub fn regular_from(&self) -> Option<i64> {
        self.leading().beyond_roots()
    }

    /// The operator applied to an expression.
    pub fn apply(&self, expr: &Expr) -> Expr {
        apply((0..).zip(&self.0).map(|(i, a)| (a.to_fraction(Var::N), expr, -i)))
    }

    /// Finds m and M with L(r h) = m h M(r) for all rational r.
    pub(super) fn twisted(&self, product: &Product) -> (Fraction, Recurrence) {
        if product.is_geometric() {
            let scaled = (0..).zip(&self.0).map(|(i, a)| a.scale(&product.ratio().pow(-i)));
            return (Fraction::one(), Recurrence(scaled.collect()));
        }
        let (inverse, mut quotient) = (product.ratio().pow(-1), Fraction::one());
        let coefficients = (0..).zip(&self.0).map(|(i, a)| {
            let coefficient = a.to_fraction(Var::N) * &quotient;
            quotient *= inverse.shift(Var::N, -i);
            coefficient
        });
        Recurrence::primitive(&coefficients.collect::<Vec<_>>())
    }
}

/// The sum of c(n) y(n + s) over the terms (c, y, s).
pub fn apply<'a>(terms: impl Iterator<Item = (Fraction, &'a Expr, i64)>) -> Expr {
    // All shifts of one expression share its table.
    let (terms, mut workspace) = (Vec::from_iter(terms), Workspace::default());
    let distinct = BTreeMap::from_iter(terms.iter().map(|term| (ptr::from_ref(term.1), term.1)));
    let bulks =
        BTreeMap::from_iter(distinct.into_iter().map(|(at, expr)| (at, Bulk::from(expr.clone()))));
    let sum = workspace
        .apply(terms.into_iter().map(|(c, expr, shift)| (c, &bulks[&ptr::from_ref(expr)], shift)));
    workspace.expr(&sum)
}

/// The least common left multiple, and the lowest index that it may reach and be sure to hold.
pub fn common_multiple(recurrences: &[Recurrence]) -> Option<(Recurrence, i64)> {
    if recurrences.iter().all(|other| *other == recurrences[0]) {
        return Some((recurrences[0].clone(), i64::MIN));
    }
    let regular = recurrences.iter().filter_map(Recurrence::regular_from).max().unwrap_or(i64::MIN);
    Some((of_sections(recurrences, 1)?, regular))
}

/// The least recurrence in k for y(m k) at large k, where y is any sum of solutions: the first
/// relation among its shifts.
pub(super) fn of_sections(recurrences: &[Recurrence], m: i64) -> Option<Recurrence> {
    // y(n + k) for each recurrence, in terms of its y(n), ..., y(n + order - 1).
    let mut shifted: Combination<(usize, i64)> =
        (0..recurrences.len()).map(|i| ((i, 0), Fraction::one())).collect();
    let (mut span, section) = (Span::default(), Section { modulus: m, residue: 0 });
    for distance in 0..=m * MAX_SOLVED_ORDER {
        for (i, recurrence) in recurrences.iter().enumerate() {
            let top = recurrence.order();
            let Some(factor) = shifted.remove(&(i, top)) else { continue };
            let at_top = |a: &Poly| a.shift(top).to_fraction(Var::N);
            let unit = -factor / at_top(recurrence.leading());
            let lower = (1..).zip(&recurrence.coefficients()[1..]);
            shifted.extend(lower.map(|(back, a)| ((i, top - back), at_top(a) * &unit)));
        }
        let order = distance / m;
        if distance % m == 0
            && let Some(relation) = span.insert(order, shifted.clone())
        {
            let relation = relation.map(|c| section.restrict(c)).primitive();
            let coefficient = |k| relation.coefficient(&k).split(Var::N).0.shift(-order);
            return Some(Recurrence::new((0..=order).rev().map(coefficient).collect()));
        }
        shifted = shifted.iter().map(|(&(i, k), c)| ((i, k + 1), c.shift(Var::N, 1))).collect();
    }
    None
}
