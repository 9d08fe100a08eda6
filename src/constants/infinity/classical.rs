//! The sums of one level that are values of Zeta, PolyGamma, Log or PolyLog.

use super::growth::converges;
use super::names::level;
use crate::functions::{factorial, polygamma, sign};
use crate::relations::{HIGHEST_ZETA, logarithm_of_size, named, number, power_of_pi, zeta};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::{Constant, Monomial, Word};

/// The constant term of such a sum.
pub(super) fn classical(word: &Word) -> Option<Constant> {
    let Some((letter, inner)) = word.split() else { return Some(number(Fraction::one())) };
    let (z, offset, c) = level(letter).filter(|it| inner.depth() == 0 && it.2 < HIGHEST_ZETA)?;
    let half = Fraction::ratio(1, 2);
    match z.to_i64() {
        Some(1) => return from_one(c, &offset),
        Some(-1) => {
            // The even and the odd indices. The offset lies in [0, 1).
            let mut value = from_one(c, &(&offset * &half))?;
            value.add_scaled(&hurwitz(c, &(&offset * &half + &half))?, &(-1).into());
            return Some(value.scaled(&half.pow(c)));
        }
        _ => (offset.is_zero() && !z.is_algebraic() && converges(word).ok()?).then_some(())?,
    }
    match c {
        1 => Some(logarithm_of_size((Fraction::one() - z).inverse()?.as_rational()?)),
        2 | 3 if z == half => None,
        _ if z == half => Some(named(&format!("li{c}half"))),
        _ => Some(named(&format!("PolyLog[{c},{z}]"))),
    }
}

/// Sum[1/(k + offset)^c] from k = 1 on.
fn from_one(c: i64, offset: &Fraction) -> Option<Constant> {
    let Some(first) = offset.inverse() else { return hurwitz(c, &Fraction::one()) };
    let mut value = hurwitz(c, offset)?;
    value.add_term(Monomial::default(), -first.pow(c));
    Some(value)
}

/// The same from k = 0 on, for a in (0, 1]. With the denominator 3, 4 or 6, the multiplication
/// formula gives the sum of the values at a and 1 - a, and for odd c the reflection formula gives
/// their difference (DLMF 5.5.9, 5.15.6, 5.15.7).
fn hurwitz(c: i64, a: &Fraction) -> Option<Constant> {
    let by_polygamma = |a| polygamma(c - 1, a).scaled(&(sign(c) / factorial(c - 1)));
    let Some(q @ (3 | 4 | 6)) = a.denominator().to_i64() else {
        let mut value = by_polygamma(a);
        value.add_scaled(&named("EulerGamma"), &-Fraction::from(i64::from(c == 1)));
        return Some(value);
    };
    let mut value = pair(c, q);
    if !a.numerator().is_one() {
        value.add_scaled(&hurwitz(c, &(Fraction::one() - a))?, &(-1).into());
        return Some(value);
    }
    value.extend(match (c, q) {
        _ if c % 2 == 1 => reflection(c, q)?,
        (2, 4) => named("Catalan").scaled(&16.into()),
        (_, 6) => {
            let mut value = hurwitz(c, &Fraction::ratio(1, 3))?.scaled(&Fraction::from(2).pow(c));
            value.add_scaled(&hurwitz(c, &Fraction::ratio(2, 3))?, &(-1).into());
            return Some(value);
        }
        _ => return Some(by_polygamma(a)),
    });
    Some(value.scaled(&Fraction::ratio(1, 2)))
}

/// The sum of the values at 1/q and 1 - 1/q: by inclusion and exclusion over the divisors d of q,
/// for which the values at all multiples of 1/d add up to d^c Zeta[c], or to d Log[d].
fn pair(c: i64, q: i64) -> Constant {
    let divisors: &[(i64, i64)] = match q {
        3 => &[(3, 1), (1, -1)],
        4 => &[(4, 1), (2, -1)],
        _ => &[(6, 1), (3, -1), (2, -1), (1, 1)],
    };
    let part = |&(d, sign): &(i64, i64)| {
        let value = if c == 1 { logarithm_of_size(&d.into()) } else { zeta(c) };
        value.scaled(&(Fraction::from(d).pow(c) * Fraction::from(sign)))
    };
    divisors.iter().flat_map(part).collect()
}

/// Their difference, for odd c: a derivative of Pi Cot[Pi a].
fn reflection(c: i64, q: i64) -> Option<Constant> {
    let t = Fraction::var(Var::X);
    let slope = Fraction::one() + t.pow(2);
    let derivative = (1..c).fold(t, |f, k| f.derivative(Var::X) * &slope / Fraction::from(k));
    let cotangent = match q {
        4 => Fraction::one(),
        _ => Fraction::sqrt(&3.into()).ok()? * Fraction::ratio(1, if q == 3 { 3 } else { 1 }),
    };
    let (factor, pi) = power_of_pi(2 * c);
    Some(Constant::term(pi, factor * derivative.substitute(Var::X, &cotangent)?))
}
