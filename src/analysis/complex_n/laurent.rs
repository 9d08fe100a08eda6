//! An expression near a point where its coefficients or its recursion have a pole.

use super::recursion::point::Point;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Laurent, Poly, Undecided, Var};
use sumflow_sums::{Expr, Term};

/// The numbers k for which one of the polynomials vanishes at the point plus k.
pub(super) fn zeros<'a>(
    polys: impl Iterator<Item = &'a Poly>,
    point: &Point,
) -> Result<Vec<i64>, Undecided> {
    let mut found = Vec::new();
    for poly in polys {
        match poly.degree() == 1 && poly.is_rational() {
            true if !point.imaginary.is_zero() => (),
            true => found.extend((-poly.evaluate(&point.exact()?)).to_i64()),
            false => found.extend(poly.translate(&point.exact()?).integer_roots()),
        }
    }
    Ok(found)
}

/// The E_k with k <= 0 in f(point + e) = Sum[e^k E_k(point + steps + e)]. They have constant
/// coefficients.
pub(super) fn principal_part(expr: &Expr, point: &Fraction, steps: i64) -> BTreeMap<i64, Expr> {
    let mut attempts = (1..).map(|doublings| moved(expr, point, steps, 1 << doublings));
    let is_known = |series: &Laurent| series.precision().is_none_or(|precision| precision > 0);
    let mut parts = BTreeMap::<i64, Expr>::new();
    for (term, series) in attempts.find(|all| all.values().all(is_known)).unwrap_or_default() {
        for power in series.lowest().unwrap_or(1)..=0 {
            let coefficient = series.coefficient(power).unwrap_or_default();
            parts.entry(power).or_default().0.add_term(term.clone(), coefficient);
        }
    }
    parts
}

/// As [`Expr::shift`] downwards, with each rational function cut to `length` powers of e.
fn moved(expr: &Expr, point: &Fraction, steps: i64, length: i64) -> BTreeMap<Term, Laurent> {
    let near = |rational: &Fraction, k: i64| {
        let place = point + Fraction::from(k) + Fraction::var(Var::EP);
        Laurent::expand(&rational.substitute(Var::N, &place).expect("e is no pole"), length)
    };
    let mut terms = BTreeMap::from_iter(expr.0.iter().map(|(term, c)| (term.clone(), near(c, 0))));
    for k in 1..=steps {
        let (mut next, mut known) = (BTreeMap::<Term, Laurent>::new(), BTreeMap::new());
        let mut times = |series: &Laurent, rational: Fraction| {
            series * &*known.entry(rational).or_insert_with_key(|rational| near(rational, k))
        };
        for (term, series) in terms {
            let series = times(&series, term.product.ratio().pow(-1));
            if let Some((letter, inner)) = term.peel() {
                *next.entry(inner).or_default() -= times(&series, letter.rational().clone());
            }
            *next.entry(term).or_default() += series;
        }
        terms = next;
    }
    terms
}
