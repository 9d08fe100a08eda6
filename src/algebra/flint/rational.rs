//! Rational numbers.

use super::Integer;
use flint3_sys::*;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

/// A rational number in lowest terms.
pub struct Rational(pub(super) fmpq);

flint_value!(Rational(fmpq): fmpq_init fmpq_clear fmpq_set);
flint_operators!(Rational: Add add fmpq_add, Sub sub fmpq_sub, Mul mul fmpq_mul; fmpq_neg);
ordered!(Rational);

impl Rational {
    /// The quotient, or `None` for a zero denominator.
    pub fn new(numerator: &Integer, denominator: &Integer) -> Option<Rational> {
        (!denominator.is_zero()).then(|| {
            Self::build(|out| unsafe { fmpq_set_fmpz_frac(out, &numerator.0, &denominator.0) })
        })
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        Integer::borrowed(&self.0.num)
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &Integer {
        Integer::borrowed(&self.0.den)
    }

    /// Whether this is 0.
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
    fn from(value: i64) -> Self {
        Self::build(|out| unsafe { fmpz_set_si(&raw mut (*out).num, value) })
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        unsafe { fmpq_cmp(&self.0, &other.0) }.cmp(&0)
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
