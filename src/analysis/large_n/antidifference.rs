//! Solves h(n) Q(n) - h(n-1) Q(n-1) = h(n) P(n) for a series Q, power by power.
//!
//! For h = 1 this is the formula of Euler and Maclaurin, and for h = (-1)^n that of Boole. With
//! h(n)/h(n-1) = u(x)/v(x) and W(n) = Q(n-1) - Q(n), the equation is (u - v) Q - v W = u P.
//! By Taylor's formula, with D = d/dL,
//!
//! W_t = Sum[(i - D) (i + 1 - D) ... (t - 1 - D) Q_i/(t - i)!, i < t].
//!
//! So the power t of the equation fixes Q_t, or Q_(t-1) if u(0) = v(0).

use super::series::{Row, Scalar, Series, combine, trimmed};
use sumflow_algebra::{Fraction, Poly};
use sumflow_sums::Product;

/// The equation's polynomials in x, for one product.
#[derive(Clone)]
pub(crate) struct Step<T> {
    pub u: Vec<T>,
    pub v: Vec<T>,
    /// v - u, with at least two entries.
    pub gap: Vec<T>,
}

impl Step<Fraction> {
    pub fn of(product: &Product) -> Self {
        let (base, u, v) = product.parts();
        let (u, degree) = (u.scale(&base), u.degree().max(v.degree()));
        let reversed =
            |poly: &Poly| Vec::from_iter((0..=degree).map(|i| poly.coefficient(degree - i)));
        let mut gap = reversed(&(&v - &u));
        gap.resize(gap.len().max(2), Fraction::zero());
        Step { u: reversed(&u), v: reversed(&v), gap }
    }

    /// The same with other coefficients.
    pub fn converted<T, E>(
        &self,
        convert: impl Fn(&Fraction) -> Result<T, E>,
    ) -> Result<Step<T>, E> {
        let all = |poly: &[Fraction]| poly.iter().map(&convert).collect::<Result<_, _>>();
        Ok(Step { u: all(&self.u)?, v: all(&self.v)?, gap: all(&self.gap)? })
    }
}

/// 1/0!, 1/1!, ...
pub(crate) fn inverse_factorials<T: Scalar>(one: T, count: usize) -> Vec<T> {
    let mut all = vec![one];
    for k in 1..count {
        all.push(all[k - 1].over(&all[0].whole(k as i64)));
    }
    all
}

impl<T: Scalar> Step<T> {
    /// Whether the sum has one more power of n than its summand.
    pub fn gains(&self) -> bool {
        self.gap[0].vanishes()
    }

    /// Q and W, such that the equation holds in every power that P has a row for. Where Q is free,
    /// it is 0. `weights` are [`inverse_factorials`], more than P has rows.
    pub fn solve(&self, summand: &Series<T>, weights: &[T]) -> (Series<T>, Series<T>) {
        let (one, gains) = (&weights[0], self.gains());
        let mut sum = Series { low: summand.low - i64::from(gains), rows: Vec::new() };
        let mut moved = Series { low: summand.low, rows: Vec::new() };
        // The factors (j - D) that all earlier rows share stand in `common`, if they can be inverted.
        let (mut earlier, mut common) = (Vec::<Row<T>>::new(), vec![one.clone()]);
        for t in summand.low..summand.end() {
            let before = one.whole(t - 1);
            if t <= 1 {
                earlier.iter_mut().for_each(|row| *row = lowered(&before, row));
            } else {
                common.resize(summand.width() + 1, one.whole(0));
                for l in (0..common.len()).rev() {
                    let own = common[l].times(&before);
                    common[l] = if l > 0 { own.minus(&common[l - 1]) } else { own };
                }
            }
            let distances = weights[1 + usize::from(gains)..].iter();
            let total = combine(distances.zip(earlier.iter().rev().map(|row| &row[..])));
            let entry = |m: usize| one.dot(common.iter().zip(&total[m..]));
            moved.rows.push((0..total.len()).map(entry).collect());

            let known = summand.pairs(&self.u, t).chain(moved.pairs(&self.v, t));
            let right = combine(known.chain(sum.pairs(&self.gap, t)));
            let (row, pending) = if gains {
                let row =
                    divided(&[self.gap[1].plus(&before).times(&one.whole(-1)), one.clone()], right);
                let pending = lowered(&before, &row);
                let whole = combine([(one, moved.row(t)), (one, &pending[..])].into_iter());
                moved.rows[(t - moved.low) as usize] = whole;
                (row, pending)
            } else {
                let row = divided(&[self.gap[0].times(&one.whole(-1))], right);
                (row.clone(), row)
            };
            earlier.push(divided(&common, pending));
            sum.rows.push(row);
        }
        (sum, moved)
    }
}

/// (j - D) row.
fn lowered<T: Scalar>(j: &T, row: &[T]) -> Row<T> {
    let entry = |m: usize| match row.get(m + 1) {
        Some(next) => row[m].times(j).minus(next),
        None => row[m].times(j),
    };
    trimmed((0..row.len()).map(entry).collect())
}

/// Solves operator(D) result = row. An operator that starts with 0 is D.
fn divided<T: Scalar>(operator: &[T], mut row: Row<T>) -> Row<T> {
    let first = &operator[0];
    if first.vanishes() {
        row.insert(0, first.clone());
        return trimmed(row);
    }
    for m in (0..row.len()).rev() {
        if m + 1 < row.len() {
            row[m] = row[m].minus(&first.dot(operator[1..].iter().zip(&row[m + 1..])));
        }
        row[m] = row[m].over(first);
    }
    row
}
