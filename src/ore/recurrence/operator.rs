//! Scalar recurrence operators with polynomial coefficients.

use crate::form::{self, Form, Function};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ptr;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::{Bulk, Expr, Product, Workspace};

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
