//! Raises the precision until each value has its digits, and tells poles from removable ones.

use super::calculus::Calculus;
use super::laurent::{principal_part, zeros};
use super::recursion::layout::Layout;
use super::recursion::point::Point;
use super::recursion::product::without_sign;
use super::regular::enclosures;
use crate::Parity;
use crate::large_n::Named;
use sumflow_algebra::{Approximation, Fraction, Rational, Undecided};
use sumflow_diagnostic::limits;
use sumflow_sums::{Expr, Term};

/// The bits that cancellation may cost: before an exact 0 is looked for, and after.
const SPARE_BITS: [&[i64]; 2] = [&[12, 76], &[256, 1024]];
/// A part that is not told from 0 with this many more bits of the whole is given as 0.
const NEGLIGIBLE_BITS: i64 = 236;

/// What an expression is at a point.
#[derive(Clone)]
pub enum Value {
    /// A number. Each of its parts has the accuracy that was asked for, or its enclosure holds 0:
    /// then it is 0, or some 70 digits below that accuracy of the other part.
    Number(Approximation),
    /// A pole of this order.
    Pole(i64),
    /// No parity was given, and the two continuations differ.
    NeedsParity,
    /// None of these could be shown.
    Undecided(Undecided),
}

/// For each point, the value of each expression to so many bits. They hold no parameter.
pub fn values(
    exprs: &[Expr],
    points: &[Point],
    parity: Option<Parity>,
    bits: i64,
    named: Named,
) -> Result<Vec<Vec<Value>>, Undecided> {
    if points.iter().any(|point| point.real < Rational::from(-limits::INDEX)) {
        return Err(Undecided(format!("the real part of n is below {}", -limits::INDEX)));
    }
    let plain = |expr: &Expr| if expr.has_traces() { expr.over_tower() } else { Ok(expr.clone()) };
    let exprs = exprs.iter().map(plain).collect::<Result<Vec<_>, _>>()?;
    let from = |parity| {
        Continuation { parity, named, calculus: Calculus::new(named) }.all(&exprs, points, bits)
    };
    let mut found = from(parity.unwrap_or(Parity::Even))?;
    if parity.is_none() && exprs.iter().flat_map(|expr| expr.0.keys()).any(alternates) {
        for (even, odd) in found.iter_mut().flatten().zip(from(Parity::Odd)?.into_iter().flatten())
        {
            match (&*even, odd) {
                (Value::Number(a), Value::Number(b)) if a.minus(&b).may_be_zero() => (),
                (Value::Pole(a), Value::Pole(b)) if *a == b => (),
                (Value::Undecided(_), _) => (),
                (_, odd @ Value::Undecided(_)) => *even = odd,
                _ => *even = Value::NeedsParity,
            }
        }
    }
    Ok(found)
}

fn alternates(term: &Term) -> bool {
    let mut products = term.word.letters().map(|letter| letter.product()).chain([&term.product]);
    products.any(|product| matches!(without_sign(product), Ok((_, true))))
}

fn is_accurate(value: &Approximation, bits: i64) -> bool {
    let (real, imaginary) = value.parts();
    let is_negligible = value.accuracy() >= bits + NEGLIGIBLE_BITS;
    let serves = |part: &Approximation| {
        part.is_zero() || part.accuracy() >= bits || is_negligible && part.may_be_zero()
    };
    value.is_finite() && value.accuracy() >= bits && serves(&real) && serves(&imaginary)
}

struct Continuation {
    parity: Parity,
    named: Named,
    calculus: Calculus,
}

impl Continuation {
    fn all(
        &mut self,
        exprs: &[Expr],
        points: &[Point],
        bits: i64,
    ) -> Result<Vec<Vec<Value>>, Undecided> {
        let exprs = exprs.iter().map(|expr| self.signed(expr)).collect::<Result<Vec<_>, _>>()?;
        let layout = Layout::new(&exprs)?;
        let (mut regular, mut steps) = (Vec::new(), Vec::new());
        for point in points {
            let last = zeros(layout.inner_denominators(), point)?.into_iter().fold(0, i64::max);
            let is_pole = last > 0 || zeros(layout.outer_denominators(), point)?.contains(&0);
            regular.push((!is_pole).then_some(point));
            steps.push(last);
        }
        let mut found = vec![vec![None; exprs.len()]; points.len()];
        self.refine(&layout, &regular, &mut found, bits, SPARE_BITS[0])?;
        let rows = found.into_iter().zip(points).zip(steps).map(|((row, point), steps)| {
            let value = |(found, expr): (Option<_>, _)| match found {
                Some(number) => Value::Number(number),
                None => self.near(expr, point, steps, bits).unwrap_or_else(Value::Undecided),
            };
            row.into_iter().zip(&exprs).map(value).collect()
        });
        Ok(rows.collect())
    }

    /// The expression with the value of (-1)^n, outside its sums.
    fn signed(&self, expr: &Expr) -> Result<Expr, Undecided> {
        let term = |(term, rational): (&Term, &Fraction)| {
            let (product, alternates) = without_sign(&term.product)?;
            let sign = if alternates { self.parity.sign() } else { 1 };
            Ok((Term { product, ..term.clone() }, rational * Fraction::from(sign)))
        };
        expr.0.iter().map(term).collect::<Result<_, _>>().map(Expr)
    }

    /// Fills in the values that one of these precisions gives.
    fn refine(
        &self,
        layout: &Layout,
        points: &[Option<&Point>],
        found: &mut [Vec<Option<Approximation>>],
        bits: i64,
        spare: &[i64],
    ) -> Result<(), Undecided> {
        let is_real = layout.is_real(self.named);
        for spare in spare {
            let open =
                found.iter_mut().zip(points).filter(|(row, _)| row.iter().any(Option::is_none));
            let (rows, points): (Vec<_>, Vec<_>) =
                open.filter_map(|(row, point)| Some((row, (*point)?))).unzip();
            if rows.is_empty() {
                break;
            }
            let values = enclosures(layout, &points, self.parity, bits + spare, self.named)?;
            for ((row, point), values) in rows.into_iter().zip(points).zip(values) {
                let is_real = is_real && point.imaginary.is_zero();
                for (entry, value) in row.iter_mut().zip(values) {
                    let value = if is_real { value.parts().0 } else { value };
                    if entry.is_none() && is_accurate(&value, bits) {
                        *entry = Some(value);
                    }
                }
            }
        }
        Ok(())
    }

    /// The first Laurent coefficient that is not 0, or else the constant one. The recursion has no
    /// pole beyond `steps`.
    fn near(
        &mut self,
        expr: &Expr,
        point: &Point,
        steps: i64,
        bits: i64,
    ) -> Result<Value, Undecided> {
        let below_two = point.real.floor().to_i64().filter(|_| point.imaginary.is_zero());
        let steps = steps.max(below_two.map_or(0, |whole| 2 - whole.min(2)));
        let steps = steps + steps % 2;
        let mut parts = principal_part(expr, &point.exact()?, steps);
        let far = Point { real: &point.real + &Rational::from(steps), ..point.clone() };
        // Each E_k so far, as its derivative of order power - k over that order's factorial.
        let mut derivatives = Vec::<(i64, Expr)>::new();
        for power in parts.keys().next().copied().unwrap_or(0)..=0 {
            for (k, part) in &mut derivatives {
                *part = self.calculus.derivative(part)?.scaled(&Fraction::ratio(1, power - *k));
            }
            derivatives.push((power, self.signed(&parts.remove(&power).unwrap_or_default())?));
            let total = derivatives.iter().fold(Expr::default(), |sum, (_, part)| sum + part);
            let value = self.regular(&total, &far, if power < 0 { 8 } else { bits })?;
            match power {
                0 => return Ok(Value::Number(value)),
                _ if !value.is_zero() => return Ok(Value::Pole(-power)),
                _ => (),
            }
        }
        unreachable!("the power 0 ends the loop")
    }

    /// The value at a point that is no pole of anything. It may be an exact 0.
    fn regular(
        &mut self,
        expr: &Expr,
        point: &Point,
        bits: i64,
    ) -> Result<Approximation, Undecided> {
        let (layout, mut found) = (Layout::new(&[self.signed(expr)?])?, [vec![None]]);
        self.refine(&layout, &[Some(point)], &mut found, bits, SPARE_BITS[0])?;
        if found[0][0].is_none()
            && point.imaginary.is_zero()
            && self.calculus.vanishes(expr, &point.real, self.parity)
        {
            return Ok(Approximation::integer(0, bits));
        }
        self.refine(&layout, &[Some(point)], &mut found, bits, SPARE_BITS[1])?;
        let doubt =
            || Undecided("the value, or a pole's coefficient, cannot be told from 0".into());
        found[0][0].take().ok_or_else(doubt)
    }
}
