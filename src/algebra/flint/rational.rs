//! Rational numbers.

use super::Integer;
use super::small::{clear, init, negate, plus, set, small, times};
use flint3_sys::*;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

/// A rational number in lowest terms.
pub struct Rational(pub(super) fmpq);

flint_value!(Rational(fmpq): init clear set);
flint_operators!(Rational: Add add plus, Sub sub fmpq_sub, Mul mul times; negate);
ordered!(Rational);

impl Rational {
    /// The quotient, or `None` for a zero denominator.
    pub fn new(numerator: &Integer, denominator: &Integer) -> Option<Rational> {
        (!denominator.is_zero()).then(|| {
            Self::build(|out| unsafe { fmpq_set_fmpz_frac(out, &numerator.0, &denominator.0) })
        })
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub fn numerator(&self) -> &Integer {
        Integer::borrowed(&self.0.num)
    }

    /// The denominator, which is positive.
    #[inline]
    pub fn denominator(&self) -> &Integer {
        Integer::borrowed(&self.0.den)
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.numerator().is_negative()
    }

    /// The reciprocal, unless this is 0.
    pub fn inverse(&self) -> Option<Rational> {
        (!self.is_zero()).then(|| Self::build(|out| unsafe { fmpq_inv(out, &self.0) }))
    }

    /// The largest integer not above this.
    pub fn floor(&self) -> Integer {
        self.numerator().div_floor(self.denominator())
    }

    /// The value, if it is an integer that fits a machine word.
    pub fn to_i64(&self) -> Option<i64> {
        self.denominator().is_one().then(|| self.numerator().to_i64())?
    }
}

impl From<Integer> for Rational {
    fn from(value: Integer) -> Self {
        Self::build(|out| unsafe { fmpz_set(&raw mut (*out).num, &value.0) })
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        let raw = fmpq { num: value, den: 1 };
        match value.unsigned_abs() >> 62 {
            0 => Rational(raw),
            _ => Integer::from(value).into(),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        match small(&self.0).zip(small(&other.0)) {
            Some(((p, q), (r, s))) => {
                (i128::from(p) * i128::from(s)).cmp(&(i128::from(r) * i128::from(q)))
            }
            None => unsafe { fmpq_cmp(&self.0, &other.0) }.cmp(&0),
        }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator().is_one() {
            true => write!(f, "{}", self.numerator()),
            false => write!(f, "{}/{}", self.numerator(), self.denominator()),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.numerator(), self.denominator()).serialize(serializer)
    }
}

/// This trusts that the terms are lowest: for thousands of moments, the gcds would take seconds.
impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut up, mut down) = <(Integer, Integer)>::deserialize(deserializer)?;
        if down.is_zero() || down.is_negative() {
            return Err(D::Error::custom("a denominator is not positive"));
        }
        Ok(Self::build(|out| unsafe {
            std::mem::swap(&mut (*out).num, &mut up.0);
            std::mem::swap(&mut (*out).den, &mut down.0);
        }))
    }
}
